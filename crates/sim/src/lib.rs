//! Detent's board and machine in virtual time.

pub mod check;
pub mod link;
pub mod models;
pub mod physics;
pub mod program;
