//! Detent's board and machine in virtual time.

pub mod link;
pub mod program;
