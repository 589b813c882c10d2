"""Pulses, as a driver would see them."""

from bisect import bisect_right
from itertools import pairwise

import pytest

from model.bench import GENTLE_MM_S2, LINE_BUDGET, STEP_BUDGET, line_cost, memory, step_cost
from model.image import boards
from model.peripheral import MS, SECOND, US


def assert_pulses_last(rig, axis, width):
    assert (
        width <= min(rig.highs(f"{axis} step")) <= max(rig.highs(f"{axis} step")) < width + 3 * US
    )


def shortest_setup(rig, axis):
    """The least time from a change of direction to the next pulse."""
    times = [step.time for step in rig.steps if step.axis == axis]
    turns = rig.edges[f"{axis} direction"][1:]
    return min(times[bisect_right(times, turn.time - 1)] - turn.time for turn in turns)


def test_four_axes_get_their_pulses_with_the_set_width_and_direction_setup(quick):
    rig = quick
    rig.do("$409=4", "$103=250", "$113=3000", "$123=2000")
    rig.do("G0X1Y-0.6Z0.2A-0.4", "X0.2Y0.2Z-0.2A0.1", "X0.4Y0Z0A0")
    rig.finish()
    assert rig.position == {"X": 100, "Y": 0, "Z": 0, "A": 0}
    assert [len(rig.highs(f"{axis} step")) for axis in "XYZA"] == [500, 400, 200, 250]
    assert "MPos:0.400,0.000,0.000,0.000" in rig.status()
    for axis in "XYZA":
        assert_pulses_last(rig, axis, 10 * US)
        assert shortest_setup(rig, axis) >= 5 * US


def test_the_drivers_are_enabled_for_a_move_and_released_after_it(quick):
    quick.do("G0X0.1")
    quick.finish()
    quick.wait(40 * MS)
    for signal in (signal for signal in quick.board.pins if "nable" in signal):
        _, on, off = quick.edges[signal]
        assert not on.is_high and on.time < quick.steps[0].time < quick.steps[-1].time < off.time


def test_width_setup_and_polarity_follow_their_settings(nucleo):
    rig = nucleo
    rig.do("$0=25", "$407=40", "$120=2000", "$121=2000", "$3=1", "G0X0.1", "X-0.1")
    rig.finish()
    assert rig.position["X"] == 25
    assert_pulses_last(rig, "X", 25 * US)
    rig.edges["X direction"].pop(0)
    assert shortest_setup(rig, "X") >= 40 * US
    rig.do("$2=2", "G0Y0.1")
    rig.finish()
    assert rig.is_high("Y step")
    assert [round(low / US) for low in rig.lows("Y step")] == pytest.approx([26] * 25, abs=1)


def test_a_move_past_the_ceiling_runs_at_the_ceiling_and_says_so(rig):
    rig.do("$0=1", "$100=2000", "$110=60000", "$120=50000")
    assert any(line.startswith("[MSG:") for line in rig.ask("G0X3") + rig.ask("G4P0"))
    assert rig.position["X"] == 6000
    rate_hz = 2000 * SECOND / (rig.steps[4000].time - rig.steps[2000].time)
    # Here the interrupt that begins a slice outlasts a period, and the step timer waits for it.
    assert 0.98 * rig.board.max_step_hz < rate_hz <= rig.board.max_step_hz
    assert min(rig.highs("X step")) >= US
    assert min(rig.lows("X step")) >= US // 4


@pytest.mark.parametrize("width_us", [2, 10])
def test_bursts_lose_no_pulse_up_to_the_ceiling(nucleo, width_us):
    rig = nucleo
    rig.do("$406=2", f"$0={width_us}", "$100=1000", "$101=1000", "$110=60000", "$111=60000")
    rig.do("$120=50000", "$121=50000", "G0X2Y-0.7", "X0Y-0.6")
    rig.finish()
    assert rig.position == {"X": 0, "Y": -600, "Z": 0, "A": 0}
    assert len(rig.highs("X step")) == 4000
    assert min(rig.highs("X step")) >= width_us * US
    assert min(rig.lows("X step")) >= width_us * US


def test_bursts_bunch_their_pulses(nucleo):
    nucleo.do("$406=2", "$0=4", "$110=6000", "$120=10000", "G0X3")
    nucleo.finish()
    gaps_us = [round((b.time - a.time) / US) for a, b in pairwise(nucleo.steps[300:309])]
    assert sorted(gaps_us) == pytest.approx([9] * 6 + [133] * 2, abs=3)


def test_the_coil_pins_half_step_with_x(quick):
    if "Coil 1" not in quick.board.pins:
        pytest.skip("the board has no coil pins")
    quick.do("$411=3", "G1X0.064F30")
    seen = [0]
    for _ in range(200):
        quick.wait(MS)
        pattern = sum(quick.is_high(f"Coil {n + 1}") << n for n in range(4))
        seen += [pattern] * (pattern != seen[-1])
    assert seen == [0, *[1, 3, 2, 6, 4, 12, 8, 9] * 2, 1, 0]


def test_a_step_keeps_to_its_instruction_budget(board):
    steady, _ = step_cost(board)
    assert steady <= STEP_BUDGET


def test_a_line_that_replans_every_block_keeps_to_its_instruction_budget():
    assert line_cost(boards()["nucleo-f446re"], GENTLE_MM_S2) <= LINE_BUDGET


def test_flash_and_ram_keep_to_their_budgets(board):
    flash_bytes, variable_bytes, stack_bytes = memory(board)
    assert flash_bytes <= 128 * 1024
    assert variable_bytes + stack_bytes <= 64 * 1024
