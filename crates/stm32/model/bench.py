"""Counts the release images' instructions and memory. Run by `cargo xtask bench firmware`."""

import math
import re
import sys
from statistics import median

from .chip import MAIN_LOOP
from .cpu import RAM_START
from .image import Board, boards
from .rig import AXES, Rig

STEP_BUDGET = 120
LINE_BUDGET = 20_000
LAST_LINES = 20
MOVING_LINES = 200
BRISK_MM_S2 = 500
GENTLE_MM_S2 = 10
"""So gentle that the whole planner is one braking ramp, and each line changes every block."""


def step_cost(board: Board) -> tuple[float, int]:
    """Instructions in both interrupts for a step of all four motors: steady, and the worst."""
    rig = Rig(board)
    chip = rig.chip
    rig.do("$409=4", "$103=250", *(f"$11{n}=6000" for n in range(4)))
    rig.do(*(f"$12{n}=5000" for n in range(4)))
    costs: dict[int, list[int]] = {chip.step_timer.exception: [], chip.pulse_timer.exception: []}
    rig.do("G0X8Y8Z8A8")
    # At 25 kHz, past the ramp and too fast for AMASS, so every interrupt steps.
    rig.wait_until(lambda: rig.position["X"] > 500)
    chip.on_return = lambda exception, spent: costs.get(exception, []).append(spent)
    before = rig.position.copy()
    rig.wait_until(lambda: rig.position["X"] > 1000)
    for spent in costs.values():
        assert all(abs(rig.position[axis] - before[axis] - len(spent)) <= 1 for axis in AXES)
    return sum(median(spent) for spent in costs.values()), sum(map(max, costs.values()))


def _curve(count: int) -> list[str]:
    """Lines of 0.1 mm along a circle of 200 mm radius, starting at the origin."""
    angles = [0.6 + 0.1 * n / 200 for n in range(count + 1)]
    (x0, y0), *points = [(200 * math.sin(angle), -200 * math.cos(angle)) for angle in angles]
    return [f"X{x - x0:.3f}Y{y - y0:.3f}" for x, y in points]


def _held_rig(board: Board, acceleration_mm_s2: int) -> tuple[Rig, int]:
    """A board in a feed hold, and the number of blocks that its planner takes."""
    rig = Rig(board)
    rig.do("$100=80", "$101=80", "$110=6000", "$111=6000", "$11=1", "$10=3", "G1F3600")
    rig.do(f"$120={acceleration_mm_s2}", f"$121={acceleration_mm_s2}")
    blocks = int(rig.setting(401))
    rig.uart.send(b"!")
    return rig, blocks


def _polling_cost(rig: Rig, lines: list[str]) -> float:
    """Instructions for each line, in all the main loop's passes that poll the core."""
    counters, passes = rig.chip.cpu.counters, []
    counters.marked_address = rig.chip.image.function("main_loop::poll")

    def count(exception: int, spent: int) -> None:
        if exception == MAIN_LOOP and counters.mark_was_reached:
            counters.mark_was_reached = 0
            passes.append(spent)

    rig.chip.on_return = count
    rig.stream(lines)
    cost = sum(passes) / len(lines)
    assert re.search(r"\|Bf:[0-2],", rig.status()), "the planner was not full"
    return cost


def line_cost(board: Board, acceleration_mm_s2: int) -> float:
    """Instructions to receive, parse, plan and answer each of the lines that fill the planner.

    They are planned during a feed hold, which leaves out the slicer.
    """
    rig, blocks = _held_rig(board, acceleration_mm_s2)
    lines = _curve(blocks)
    rig.stream(lines[:-LAST_LINES])
    return _polling_cost(rig, lines[-LAST_LINES:])


def moving_line_cost(board: Board) -> float:
    """The same with slicing, in motion at 600 lines a second, which nearly fills the wire."""
    rig, blocks = _held_rig(board, BRISK_MM_S2)
    lines = _curve(blocks + 2 * MOVING_LINES)
    rig.stream(lines[:blocks])
    rig.uart.send(b"~")
    rig.stream(lines[blocks:-MOVING_LINES])
    return _polling_cost(rig, lines[-MOVING_LINES:])


def memory(board: Board) -> tuple[int, int, int]:
    """Bytes of flash, of variables, and of stack after a start, an arc and a stored setting."""
    rig = Rig(board)
    rig.do("$120=500", "$121=500", "$420=5000", "G2X0.4I0.2F500", "G4P0", "$$", "$#", "$G")
    rig.restart()
    rig.do("G10L2P2X1", "G2X0.4I0.2F500", "G4P0")
    cpu, symbols = rig.chip.cpu, rig.chip.image.symbols
    assert symbols["_stack_end"] == RAM_START
    return rig.chip.image.flash_bytes, symbols["__sheap"] - cpu.stack_top, cpu.stack_bytes_used()


def main() -> int:
    titles = ("step", "worst step", "line", "deep line", "in motion", "flash", "variables", "stack")
    print(f"{'':16}" + "".join(f"{title:>12}" for title in titles))
    is_within = True
    for board in boards().values():
        steady, worst = step_cost(board)
        lines = [line_cost(board, BRISK_MM_S2), line_cost(board, GENTLE_MM_S2)]
        figures = (steady, worst, *lines, moving_line_cost(board), *memory(board))
        print(f"{board.name:16}" + "".join(f"{figure:12,.0f}" for figure in figures))
        is_within &= steady <= STEP_BUDGET and max(lines) <= LINE_BUDGET
    print(f"Budgets: {STEP_BUDGET} instructions a step and {LINE_BUDGET:,} a line.")
    return 0 if is_within else 1


if __name__ == "__main__":
    sys.exit(main())
