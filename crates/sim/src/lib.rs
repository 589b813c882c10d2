//! Detent's board and machine in virtual time.

pub mod program;
