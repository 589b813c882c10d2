//! Plays the scenario on standard input, and prints each of the simulator's step interrupts as
//! `period_ticks steps directions`. The images' tests compare the chip with this.

use detent_sim::{Interrupt, Observer, Run, Scenario};

struct Printer;

impl Observer for Printer {
    fn wants_pulses(&self) -> bool {
        true
    }

    fn interrupt(&mut self, interrupt: Interrupt) {
        println!("{} {} {}", interrupt.period_ticks, interrupt.steps, interrupt.directions);
    }
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let scenario = Scenario::parse(&std::io::read_to_string(std::io::stdin())?)?;
    Ok(Run::new(scenario)?.finish(&mut Printer)?)
}
