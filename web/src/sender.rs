//! The simulator's sender, for a real controller at the end of a serial port.

use detent_sim::program::Program;
use serde::Serialize;
use wasm_bindgen::prelude::*;

use crate::to_js;

/// A character-counting sender that stops a job at its first error or alarm.
#[wasm_bindgen]
pub struct Sender(detent_sim::Sender);

#[derive(Serialize)]
struct Reply {
    text: String,
    line: Option<u32>,
}

#[wasm_bindgen]
impl Sender {
    #[wasm_bindgen(constructor)]
    pub fn new(receive_bytes: usize) -> Result<Sender, JsError> {
        let mut sender = detent_sim::Sender::new(receive_bytes);
        sender.configure("stop-on-error")?;
        Ok(Self(sender))
    }

    #[wasm_bindgen(js_name = setReceiveBytes)]
    pub fn set_receive_bytes(&mut self, bytes: usize) {
        self.0.set_receive_bytes(bytes);
    }

    pub fn start(&mut self, name: &str, program: &str) {
        self.0.start(name, Program::from_text(program));
    }

    pub fn stop(&mut self) {
        self.0.stop();
    }

    pub fn queue(&mut self, line: &str) {
        self.0.queue(line);
    }

    pub fn job(&self) -> JsValue {
        to_js(&self.0.job())
    }

    /// The lines that these bytes from the controller complete.
    pub fn receive(&mut self, bytes: &[u8]) -> JsValue {
        let replies = bytes.iter().filter_map(|&byte| self.0.receive(byte));
        to_js(
            &replies.map(|reply| Reply { text: reply.text, line: reply.line }).collect::<Vec<_>>(),
        )
    }

    /// Everything that may be written now.
    pub fn transmit(&mut self) -> Vec<u8> {
        std::iter::from_fn(|| self.0.transmit()).flat_map(|line| line.bytes).collect()
    }
}
