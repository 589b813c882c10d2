"""What an image sets up before its banner, and what it falls back on."""

import pytest

from model.clocks import APB1ENR, APB2ENR, MHZ
from model.image import FLASH_START, IMAGES, boards, load
from model.nvic import SYSTICK, VTOR
from model.peripheral import MS, SECOND
from model.rig import Rig
from model.uart import BREAK

BANNER = "Grbl 1.1h ['$' for help]"
CLOCKS_MHZ = {"F411": (96, 48, 96), "F407": (168, 42, 84), "F446": (180, 45, 90)}


def test_the_clock_tree_runs_at_full_speed_from_the_crystal(rig):
    chip, rcc = rig.chip, rig.chip.rcc
    speeds = (rcc.core_hz(), rcc.bus_hz(APB1ENR), rcc.bus_hz(APB2ENR))
    assert speeds == tuple(mhz * MHZ for mhz in CLOCKS_MHZ[rig.board.chip])
    assert rcc.pll_uses_crystal() and rcc.watches_crystal()
    assert chip.step_timer.hz() == rig.board.timer_hz
    assert chip.system.has_fpu() and chip.system.registers[VTOR] == FLASH_START
    assert rig.uart.baud() == pytest.approx(115_200, rel=0.002)
    assert rig.greeting == [BANNER]


def test_every_pin_is_in_the_mode_that_its_row_needs(rig):
    for signal, pin in rig.board.pins.items():
        port, number = rig.chip.ports[pin[1]], int(pin[2:])
        if signal in rig.board.inputs:
            assert (port.mode(number), port.pull(number)) == ("input", "up"), signal
        elif signal in ("Spindle PWM", "Serial in", "Serial out"):
            assert port.function(number), signal
        else:
            assert port.mode(number) == "output", signal


def test_nothing_is_ever_switched_on_during_the_start(rig):
    for signal, edges in rig.edges.items():
        assert [edge.is_high for edge in edges] == ["nable" in signal], signal
    assert rig.duty() == 0
    assert rig.edges["Spindle on"][0].time < MS


def test_inverted_drivers_are_never_driven_the_usual_way(nucleo):
    nucleo.do("$4=1", "$2=1")
    nucleo.restart()
    assert [edge.is_high for edge in nucleo.edges["Enable"]] == [False]
    assert [edge.is_high for edge in nucleo.edges["X step"]] == [True]


def test_steps_outrank_bytes_which_outrank_the_rest(rig):
    chip = rig.chip
    sources = (chip.step_timer.exception, chip.pulse_timer.exception, rig.uart.exception, SYSTICK)
    step, pulse, uart, tick = map(chip.system.priority, sources)
    assert step == pulse < uart < tick


@pytest.mark.parametrize(("broken", "word"), [("crystal", "Crystal"), ("crystal pll", "16 MHz")])
def test_a_dead_clock_source_is_reported_and_moves_keep_their_speed(board, broken, word):
    rig = Rig(board, broken=broken)
    assert rig.greeting[0] == BANNER and word in rig.greeting[1]
    full_mhz = CLOCKS_MHZ[board.chip][0]
    assert rig.chip.rcc.core_hz() == (16 if "pll" in broken else full_mhz) * MHZ
    rig.do("$120=1000", "G1X0.4F240")
    rig.finish()
    assert rig.position["X"] == 100
    assert (rig.steps[80].time - rig.steps[20].time) / SECOND == pytest.approx(0.06, rel=0.002)


def test_an_idle_board_keeps_its_watchdog_fed(nucleo):
    nucleo.wait(SECOND // 2)
    assert nucleo.status().startswith("<Idle|")


def test_a_byte_without_its_stop_bit_is_ignored_at_rest(nucleo):
    nucleo.uart.send([BREAK | 0x18])
    assert nucleo.ask("") == ["ok"]


def test_the_nucleos_have_the_cnc_shields_pins():
    shield = {"X step": "PA10", "Y step": "PB3", "Z step": "PB5", "Enable": "PA9"}
    shield |= {"X direction": "PB4", "Y direction": "PB10", "Z direction": "PA8"}
    shield |= {"X limit": "PC7", "Y limit": "PB6", "Z limit": "PA6", "Spindle PWM": "PA7"}
    for name in "nucleo-f411re", "nucleo-f446re":
        assert shield.items() <= boards()[name].pins.items()


def test_the_bin_and_the_hex_hold_what_the_elf_does(board):
    flash = load(board.elf).flash
    assert (IMAGES / f"{board.name}.bin").read_bytes().ljust(len(flash), b"\xff") == flash

    written, page = bytearray(b"\xff" * len(flash)), 0
    for line in (IMAGES / f"{board.name}.hex").read_text().split():
        record = bytes.fromhex(line[1:])
        assert sum(record) % 256 == 0
        if record[3] == 4:
            page = (int.from_bytes(record[4:6]) << 16) - FLASH_START
        elif record[3] == 0:
            offset = page + int.from_bytes(record[1:3])
            written[offset : offset + record[0]] = record[4:-1]
    assert written == flash
