//! Cancelling jogs, including those that have not reached the planner.
//!
//! A joystick sends many short jogs and then a cancel. The cancel is a real-time
//! byte, so it overtakes the jogs in the receive ring, and they would start the
//! machine again. Instead it leaves a mark in the stream of bytes: every jog that
//! began before the mark is answered and not run.

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct JogCancel {
    /// The running jog is slowing to a stop, after which the planner is emptied.
    pub stopping: bool,
    /// Places in the stream of line bytes, modulo 2³².
    mark: Option<u32>,
    line_start: u32,
}

impl JogCancel {
    pub fn mark(&mut self, place: u32) {
        self.mark = Some(place);
    }

    /// Notes that a line has ended here, and says whether it began before a cancel.
    pub fn end_line(&mut self, place: u32) -> bool {
        let start = core::mem::replace(&mut self.line_start, place);
        self.mark = self.mark.filter(|mark| (mark.wrapping_sub(start) as i32) > 0);
        self.mark.is_some()
    }

    pub fn restart_at(place: u32) -> Self {
        Self { stopping: false, mark: None, line_start: place }
    }
}
