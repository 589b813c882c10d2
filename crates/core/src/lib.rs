//! A Grbl 1.1 controller with no heap, no clock and no waiting.

#![no_std]

pub mod coils;
pub mod ramp;
