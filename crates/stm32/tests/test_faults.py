"""However the firmware fails, the machine stops, and comes back locked."""

import pytest

from model.cpu import RAM_BYTES, RAM_START
from model.nvic import NMI
from model.peripheral import MS, SECOND
from model.uart import BREAK

TOOLS = ("Spindle on", "Spindle reverse", "Flood coolant", "Mist coolant")


def panic(chip):
    chip.jump(chip.image.function("panicking::panic_fmt"))


def wild_jump(chip):
    chip.jump(0x3000_0000)


def stack_overflow(chip):
    chip.cpu.set_stack(RAM_START)
    chip.jump(chip.image.function("main_loop::poll"))


def crystal_failure(chip):
    chip.pend(NMI)


def cut(rig):
    rig.do("$411=2", "M4S800", "M7", "M8", "G1X100F500")
    rig.wait_until(lambda: rig.position["X"] > 3)
    assert rig.duty() > 0 and all(map(rig.is_high, TOOLS))


def assert_restarts_locked(rig):
    rig.chip.run_for(SECOND)
    assert rig.chip.was_reset
    rig.restart()
    assert any("fault" in line for line in rig.greeting)
    assert rig.ask("G0X1")[-1] == "error:9"


@pytest.mark.parametrize("fail", [panic, wild_jump, stack_overflow, crystal_failure])
def test_a_fault_switches_everything_off_within_a_millisecond(rig, fail):
    cut(rig)
    rig.chip.may_fault = fail in (wild_jump, stack_overflow)
    steps = len(rig.steps)
    fail(rig.chip)
    rig.wait(MS)
    assert rig.duty() == 0
    for signal in rig.edges:
        if signal in TOOLS or "Coil" in signal or "nable" in signal:
            assert rig.is_high(signal) == ("nable" in signal), signal
    rig.chip.run_for(SECOND)
    assert len(rig.steps) <= steps + 1
    assert_restarts_locked(rig)


def test_a_fault_disables_inverted_drivers_too(nucleo):
    nucleo.do("$4=1")
    cut(nucleo)
    assert nucleo.is_high("Enable")
    panic(nucleo.chip)
    nucleo.wait(MS)
    assert not nucleo.is_high("Enable")


def test_the_watchdog_ends_a_hang(nucleo):
    cut(nucleo)
    spare_ram, branch_to_itself = RAM_START + RAM_BYTES - 4096, b"\xfe\xe7"
    nucleo.chip.cpu.engine.mem_write(spare_ram, branch_to_itself)
    nucleo.chip.jump(spare_ram)
    assert_restarts_locked(nucleo)
    nucleo.restart()
    assert nucleo.status().startswith("<Idle|")


def test_a_line_with_a_garbled_byte_is_not_run(rig):
    rig.uart.send([*b"G0X1", BREAK | ord("."), *b"5\n"])
    rig.wait(50 * MS)
    assert rig.read() == ["ALARM:51", "[MSG:Reset to continue]"]
    assert rig.steps == []


def test_an_adapter_that_loses_power_in_mid_cut_stops_the_machine(nucleo):
    nucleo.do("$120=500")
    cut(nucleo)
    nucleo.uart.send([BREAK])
    assert nucleo.read_until("[MSG") == ["ALARM:51", "[MSG:Reset to continue]"]
    assert nucleo.position["X"] < 100
    assert nucleo.duty() == 0 and not any(map(nucleo.is_high, TOOLS))


DENSE_S_CURVE = ("$100=80", "$110=12000", "$120=2000", "$420=40000", "M3S500", "G91G1F12000")


def run_dense_moves(rig):
    """Fills the planner with moves of one step, and starts them all at once."""
    rig.uart.send(b"!")
    rig.stream(["X.0125"] * 320)
    rig.uart.send(b"~")
    rig.wait(300 * MS)


def test_the_usual_slice_queue_keeps_up_with_moves_of_one_step(nucleo):
    nucleo.do(*DENSE_S_CURVE)
    run_dense_moves(nucleo)
    assert nucleo.read() == [] and nucleo.position["X"] == 320


def test_slices_that_run_out_in_mid_move_raise_an_alarm(nucleo):
    nucleo.do("$405=2", *DENSE_S_CURVE)
    run_dense_moves(nucleo)
    assert nucleo.read() == ["ALARM:50", "[MSG:Reset to continue]"]
    assert 0 < nucleo.position["X"] < 320
    assert nucleo.duty() == 0 and not nucleo.is_high("Spindle on")
