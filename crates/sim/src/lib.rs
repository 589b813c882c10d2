//! Detent's board and machine in virtual time.

pub mod link;
pub mod models;
pub mod physics;
pub mod program;
