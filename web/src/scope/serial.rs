//! The UART's two lines. A byte is drawn as its bits, its character or a stroke, as room allows.

use detent_sim::WireByte;

use super::Window;
use super::logic::{draw_unknown, draw_wave};
use super::pen::{Pen, Row};

const BITS_PX: f64 = 44.0;
const CHARACTER_PX: f64 = 7.0;

fn start_ticks(byte: &WireByte) -> f64 {
    byte.ticks as f64 - f64::from(byte.duration_ticks)
}

/// The line rests high. A byte is a low start bit, eight data bits from the lowest, and a high stop bit.
fn bit_changes(byte: &WireByte) -> impl Iterator<Item = f64> {
    let levels = u32::from(byte.byte) << 1 | 1 << 9;
    let flips = levels ^ (levels << 1 | 1);
    let bits = (0..10).filter(move |bit| flips >> bit & 1 == 1);
    bits.map(|bit| start_ticks(byte) + f64::from(byte.duration_ticks) * f64::from(bit) / 10.0)
}

fn character(byte: u8) -> String {
    match byte {
        b'\n' | b'\r' => "¶".to_owned(),
        b' '..=b'~' => char::from(byte).into(),
        _ => format!("{byte:02X}"),
    }
}

pub(super) fn draw(pen: &Pen<'_>, row: Row, window: &Window<'_>, to_controller: bool) {
    let colour = &pen.colours.queued;
    pen.name(row, if to_controller { "UART RX" } else { "UART TX" }, &pen.colours.muted);
    let Some(trace) = &window.trace else {
        if to_controller {
            let busy = window
                .curve
                .wire_load
                .iter()
                .map(|&load| if load > 0.0 { row.high } else { f64::NAN });
            pen.rule(row.high, colour);
            pen.band(row.low + 1.0, busy, colour, 0.5);
        } else {
            draw_unknown(pen, row);
        }
        return;
    };
    let is_shown = |byte: &&WireByte| {
        byte.to_controller == to_controller
            && byte.ticks as f64 > pen.from_ticks
            && start_ticks(byte) < pen.to_ticks
    };
    let bytes = || trace.bytes.iter().filter(is_shown);
    let byte_px =
        bytes().next().map_or(0.0, |byte| f64::from(byte.duration_ticks) / pen.column_ticks());
    if (CHARACTER_PX..BITS_PX).contains(&byte_px) {
        pen.rule(row.high, &pen.colours.grid);
    } else if byte_px >= BITS_PX {
        draw_wave(pen, row, true, &bytes().flat_map(bit_changes).collect::<Vec<_>>(), colour);
    } else {
        draw_wave(
            pen,
            row,
            true,
            &bytes().flat_map(|byte| [start_ticks(byte), byte.ticks as f64]).collect::<Vec<_>>(),
            colour,
        );
        return;
    }
    pen.font((row.height() + 4.0).min(12.0), &pen.colours.mono);
    for byte in bytes() {
        let (left, right) = (pen.x(start_ticks(byte)), pen.x(byte.ticks as f64));
        if right - left < CHARACTER_PX - 1.0 {
            continue;
        }
        let half = if byte_px < BITS_PX { (right - left) / 2.0 - 0.5 } else { 6.0 };
        let middle = (left + right) / 2.0;
        for (colour, opacity) in [(&pen.colours.panel, 1.0), (colour, 0.18)] {
            pen.ink(colour, opacity);
            pen.context.fill_rect(middle - half, row.high - 1.0, 2.0 * half, row.height() + 3.0);
        }
        pen.text(&character(byte.byte), middle, row.y(0.5) + 1.0, "center", &pen.colours.ink);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_byte_goes_out_lowest_bit_first_between_start_and_stop() {
        let byte = WireByte { ticks: 100, duration_ticks: 100, to_controller: true, byte: b'G' };
        // G is 0100 0111: start, 1 1 1, 0 0 0, 1, 0, stop.
        assert_eq!(bit_changes(&byte).collect::<Vec<_>>(), [0.0, 10.0, 40.0, 70.0, 80.0, 90.0]);
    }
}
