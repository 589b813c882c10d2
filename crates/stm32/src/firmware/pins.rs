//! Plain inputs and outputs.
//!
//! Switches are polled. The main loop reads them after every interrupt, so at each step and at
//! least once a millisecond; and pins of one number cannot all have an interrupt of their own.

use core::sync::atomic::{AtomicU8, Ordering::Relaxed};

use detent_core::{Inputs, Outputs};
use detent_stm32::{Pin, Role};
use stm32_metapac::gpio::Gpio;
use stm32_metapac::gpio::vals::{Moder, Ospeedr, Pupdr};
use stm32_metapac::{GPIOA, RCC};

use crate::{BOARD, clocks};

/// The level of the enable pins that switches the drivers off, as `$4` has it.
static DRIVERS_OFF: AtomicU8 = AtomicU8::new(UNKNOWN);
const UNKNOWN: u8 = 2;

/// The input register of each port.
pub type Levels = [u32; Pin::PORTS];

/// The registers of a port.
#[inline(always)] // Also runs from RAM.
pub const fn port(index: usize) -> Gpio {
    // SAFETY: ports lie 1 KiB apart, and a `Pin` only names those that exist.
    unsafe { Gpio::from_ptr(GPIOA.as_ptr().wrapping_byte_add(index * 0x400)) }
}

/// The first thing that the image does: tools off, and no input left floating.
///
/// Which level rests a driver depends on settings. Until those are read, its pins are only pulled
/// towards the usual one, so weakly that a resistor on the machine overrules it.
pub fn start() {
    RCC.ahb1enr().modify(|w| w.0 |= (1 << Pin::PORTS) - 1);
    clocks::let_clock_arrive();
    switch_off_tools();
    BOARD.for_each_wire(&mut |wire| match wire.role {
        Role::Motor => pull(&wire.pin, Pupdr::PULL_DOWN),
        Role::Switch | Role::Receive => pull(&wire.pin, Pupdr::PULL_UP),
        Role::Tool | Role::Coil | Role::Transmit => {}
    });
    BOARD.enables.iter().for_each(|pin| pull(pin, Pupdr::PULL_UP));
}

/// Drives spindle, laser, coolant and coils low, taking the PWM pin away from its timer.
pub fn switch_off_tools() {
    BOARD.for_each_wire(&mut |wire| {
        if matches!(wire.role, Role::Tool | Role::Coil) {
            write(&wire.pin, false);
            set_mode(&wire.pin, Moder::OUTPUT);
        }
    });
}

/// Disables the stepper drivers, if they may have been enabled.
pub fn switch_off_drivers() {
    let level = DRIVERS_OFF.load(Relaxed);
    if level != UNKNOWN {
        BOARD.enables.iter().for_each(|pin| write(pin, level != 0));
    }
}

/// Starts to drive the motors' pins, once they have been given their levels.
pub fn drive_motors() {
    BOARD.for_each_wire(&mut |wire| {
        if wire.role == Role::Motor {
            set_mode(&wire.pin, Moder::OUTPUT);
            port(wire.pin.port).pupdr().modify(|w| w.set_pupdr(wire.pin.number, Pupdr::FLOATING));
        }
    });
}

/// Hands a pin to a peripheral.
pub fn connect(pin: &Pin, function: u8, speed: Ospeedr) {
    let registers = port(pin.port);
    registers.afr(pin.number / 8).modify(|w| w.set_afr(pin.number % 8, function));
    registers.ospeedr().modify(|w| w.set_ospeedr(pin.number, speed));
    set_mode(pin, Moder::ALTERNATE);
}

fn pull(pin: &Pin, towards: Pupdr) {
    port(pin.port).pupdr().modify(|w| w.set_pupdr(pin.number, towards));
    // PB3 and PB4 start as debug pins.
    set_mode(pin, Moder::INPUT);
}

fn set_mode(pin: &Pin, mode: Moder) {
    port(pin.port).moder().modify(|w| w.set_moder(pin.number, mode));
}

/// The word for a port's set-and-reset register that puts `pin` at a level.
pub const fn level_bits(pin: &Pin, high: bool) -> u32 {
    1 << (pin.number + if high { 0 } else { 16 })
}

/// Sets an output, without disturbing the others of its port.
pub fn write(pin: &Pin, high: bool) {
    port(pin.port).bsrr().write(|w| w.0 = level_bits(pin, high));
}

/// Sets the outputs that belong to the main loop.
pub fn write_outputs(outputs: &Outputs) {
    DRIVERS_OFF.store(u8::from(outputs.enable_high != outputs.motors_on), Relaxed);
    BOARD.enables.iter().for_each(|pin| write(pin, outputs.enable_high));
    write(&BOARD.spindle_reverse, outputs.spindle_reverse);
    write(&BOARD.spindle_on, outputs.spindle_on);
    write(&BOARD.flood, outputs.flood);
    write(&BOARD.mist, outputs.mist);
}

/// Whether the probe touches.
#[inline(always)]
pub fn is_probe_closed() -> bool {
    port(BOARD.probe.port).idr().read().0 & 1 << BOARD.probe.number == 0
}

/// Reads every port.
#[inline(always)] // Also runs from RAM.
pub fn read_levels() -> Levels {
    let level = |index| port(index).idr().read().0;
    [level(0), level(1), level(2), level(3), level(4)]
}

/// The contacts that are closed at these levels.
pub fn inputs(levels: &Levels) -> Inputs {
    let mut inputs = Inputs::empty();
    let mut read = |pin: &Pin, input| inputs.set(input, levels[pin.port] & 1 << pin.number == 0);
    read(&BOARD.motors[0].limit, Inputs::LIMIT_X);
    read(&BOARD.motors[1].limit, Inputs::LIMIT_Y);
    read(&BOARD.motors[2].limit, Inputs::LIMIT_Z);
    if let Some(motor) = BOARD.motors.get(3) {
        read(&motor.limit, Inputs::LIMIT_A);
    }
    read(&BOARD.probe, Inputs::PROBE);
    read(&BOARD.reset, Inputs::RESET);
    read(&BOARD.hold, Inputs::HOLD);
    read(&BOARD.start, Inputs::START);
    if let Some(door) = &BOARD.door {
        read(door, Inputs::DOOR);
    }
    inputs
}
