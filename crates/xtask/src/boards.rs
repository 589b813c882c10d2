//! The board tables, written out for the page and for the manual.

use std::fs;
use std::path::Path;

use anyhow::{Context, Result};
use detent_stm32::{BOARDS, Board, Loader, Role, Wire, step_ceiling_hz};
use serde_json::{Value, json};

use crate::shell;

/// dfu-util's arguments for the flash of a chip in ST's boot loader.
pub const DFU_DEVICE: [&str; 4] = ["-d", "0483:df11", "-a", "0"];
/// How to get there.
pub const ENTER_DFU: &str =
    "Plug in the board's USB port. Hold BOOT0, tap NRST, and let go of BOOT0.";

const RESETS: &str = "This resets all settings: to keep them, save a backup first.";
const MANUAL: &str = "docs/hardware.md";
const TABLES_BEGIN: &str = "<!-- Written by `cargo xtask boards --manual` from here -->\n";
const TABLES_END: &str = "<!-- to here -->\n";

fn wires(board: &Board) -> Vec<Wire> {
    let mut wires = Vec::new();
    board.for_each_wire(&mut |wire| wires.push(wire));
    wires
}

/// The steps of flashing a downloaded image, each with its command if it has one.
fn flashing(board: &Board) -> Vec<(String, Option<String>)> {
    let Board { name, chip, .. } = board;
    let probe_rs = format!("probe-rs download --chip {} {name}.elf", chip.name);
    let dfu_util = format!("dfu-util {} -s 0x08000000:leave -D {name}.bin", DFU_DEVICE.join(" "));
    let mut steps =
        vec![("Switch off the power to the motors and the spindle or laser.".into(), None)];
    steps.extend(match board.loader {
        Loader::Nucleo => [
            ("Plug in the board's USB port. It shows up as a drive.".into(), None),
            (format!("Copy {name}.bin onto that drive. {RESETS}"), None),
        ],
        Loader::Probe => [
            ("Connect a debug probe, such as an ST-Link, to SWDIO, SWCLK and ground.".into(), None),
            ("Write the image, then press the board's reset button.".into(), Some(probe_rs)),
        ],
        Loader::Dfu => {
            [(ENTER_DFU.into(), None), (format!("Write the image. {RESETS}"), Some(dfu_util))]
        }
    });
    steps
}

fn describe(board: &Board, folder: &Path) -> Value {
    let files = ["bin", "hex", "elf"].into_iter().filter_map(|format| {
        let path = format!("{}.{format}", board.name);
        let bytes = folder.join(&path).metadata().ok()?.len();
        Some(json!({ "format": format, "path": path, "bytes": bytes }))
    });
    let wiring = wires(board).into_iter().map(|wire| {
        let (group, direction) = match wire.role {
            Role::Motor => ("Motors", "out"),
            Role::Switch => ("Switches", "in"),
            Role::Tool => ("Spindle and coolant", "out"),
            Role::Coil => ("Coils", "out"),
            Role::Transmit => ("Serial", "out"),
            Role::Receive => ("Serial", "in"),
        };
        json!({
            "group": group,
            "signal": wire.signal,
            "pin": wire.pin.to_string(),
            "connector": wire.pin.connector,
            "direction": direction,
        })
    });
    let steps = flashing(board).into_iter();
    json!({
        "name": board.name,
        "title": board.title,
        "chip": board.chip.name,
        "coreMhz": board.chip.core_mhz,
        "crystal": { "mhz": board.crystal.mhz, "bypass": board.crystal.bypass },
        "timerHz": board.chip.timer_hz(),
        "maxStepHz": step_ceiling_hz(board.chip.core_hz()),
        "motors": board.motors.len(),
        "usb": board.usb,
        "serial": board.connection,
        "files": files.collect::<Value>(),
        "wiring": wiring.collect::<Value>(),
        "notes": board.notes,
        "flashing": steps.map(|(text, command)| json!({ "text": text, "command": command })).collect::<Value>(),
    })
}

/// The boards as JSON, with those of their images that are in `folder`.
pub fn list(folder: &Path) -> String {
    let boards: Value = BOARDS.iter().map(|board| describe(board, folder)).collect();
    format!(
        "{:#}\n",
        json!({ "version": 1, "firmware": env!("CARGO_PKG_VERSION"), "boards": boards })
    )
}

/// Writes that as `boards.json`, beside the images.
pub fn write_list(folder: &Path) -> Result<()> {
    fs::create_dir_all(folder)?;
    Ok(fs::write(folder.join("boards.json"), list(folder))?)
}

fn tables() -> String {
    let row = |cells: &mut dyn Iterator<Item = String>| {
        format!("| {} |\n", cells.collect::<Vec<_>>().join(" | "))
    };
    let line = |label: &str, cell: &dyn Fn(&Board) -> String| {
        row(&mut std::iter::once(label.to_owned()).chain(BOARDS.iter().map(cell)))
    };
    let mut text = String::from("\n");
    text += &line("", &|board| format!("`{}`", board.name));
    text += &line("---", &|_| "---".into());
    text += &line("Processor", &|board| format!("{} MHz", board.chip.core_mhz));
    text += &line("Step timer", &|board| format!("{} MHz", board.chip.timer_hz() / 1_000_000));
    text += &line("Step ceiling", &|b| format!("{} kHz", step_ceiling_hz(b.chip.core_hz()) / 1000));

    // Signals that only some boards have go in after the one that they follow there.
    let mut signals: Vec<&str> = Vec::new();
    for board in BOARDS {
        let mut place = 0;
        for wire in wires(board) {
            match signals.iter().position(|signal| *signal == wire.signal) {
                Some(found) => place = found,
                None => signals.insert(place, wire.signal),
            }
            place += 1;
        }
    }
    for signal in signals {
        text += &line(signal, &|board| match wires(board)
            .iter()
            .find(|wire| wire.signal == signal)
            .map(|wire| wire.pin)
        {
            None => String::new(),
            Some(pin) if pin.connector.is_empty() => pin.to_string(),
            Some(pin) => format!("{pin} ({})", pin.connector),
        });
    }

    for board in BOARDS {
        text += &format!("\n### {}\n\nConnection: {}.\n\n", board.title, board.connection);
        for note in board.notes {
            text += &format!("- {note}\n");
        }
        text += "\nTo flash a downloaded image:\n\n";
        for (index, (step, command)) in flashing(board).into_iter().enumerate() {
            let command = command.map(|command| format!(" `{command}`")).unwrap_or_default();
            text += &format!("{}. {step}{command}\n", index + 1);
        }
    }
    text + "\n"
}

/// The manual as it is, and as it should be.
fn manual() -> Result<(String, String)> {
    let text = fs::read_to_string(shell::path(MANUAL))?;
    let (before, rest) =
        text.split_once(TABLES_BEGIN).context("the tables' first marker is gone")?;
    let (_, after) = rest.split_once(TABLES_END).context("the tables' last marker is gone")?;
    let fresh = [before, TABLES_BEGIN, &tables(), TABLES_END, after].concat();
    Ok((text, fresh))
}

/// Brings the manual's tables up to date.
pub fn update_manual() -> Result<()> {
    Ok(fs::write(shell::path(MANUAL), manual()?.1)?)
}

#[cfg(test)]
mod tests {
    #[test]
    fn the_manual_shows_the_pins_that_the_images_use() {
        let (text, fresh) = super::manual().unwrap();
        assert!(text == fresh, "run `cargo xtask boards --manual`");
    }
}
