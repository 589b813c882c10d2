"""Counts the release images' instructions and memory. Run by `cargo xtask bench firmware`."""

import math
import sys
from statistics import median

from .chip import MAIN_LOOP
from .cpu import RAM_START
from .image import Board, boards
from .rig import AXES, Rig

STEP_BUDGET = 120
LINE_BUDGET = 20_000
MEASURED_LINES = 100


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
    return sum(map(median, costs.values())), sum(map(max, costs.values()))


def line_cost(board: Board, acceleration_mm_s2: int, feed_mm_min: int) -> float:
    """Instructions for a 0.1 mm line of a long curve, on average, with the planner full.

    This counts every pass of the main loop that polls the core, so it includes receiving the
    line, slicing it and answering it.
    """
    rig = Rig(board)
    rig.do("$100=80", "$101=80", "$110=6000", "$111=6000")
    rig.do(f"$120={acceleration_mm_s2}", f"$121={acceleration_mm_s2}", "$11=1", "$10=3")
    blocks = int(rig.setting(401))
    angles = (0.1 * n / 200 + 0.6 for n in range(blocks + 3 * MEASURED_LINES))
    start = (200 * math.sin(0.6), 200 * math.cos(0.6))
    lines = [
        f"X{200 * math.sin(a) - start[0]:.3f}Y{start[1] - 200 * math.cos(a):.3f}" for a in angles
    ][1:]
    rig.do(f"G1F{feed_mm_min}")
    rig.uart.send(b"!")
    rig.stream(lines[:blocks])
    rig.uart.send(b"~")
    rig.stream(lines[blocks:-MEASURED_LINES])

    counters, passes = rig.chip.cpu.counters, []
    counters.marked_address = rig.chip.image.function("main_loop::poll")

    def count(exception: int, spent: int) -> None:
        if exception == MAIN_LOOP and counters.mark_was_reached:
            counters.mark_was_reached = 0
            passes.append(spent)

    rig.chip.on_return = count
    rig.stream(lines[-MEASURED_LINES:])
    cost = sum(passes) / MEASURED_LINES
    assert "|Bf:0," in rig.status() or "|Bf:1," in rig.status(), "the planner was not full"
    return cost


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
    titles = ("step", "worst step", "line", "deep line", "flash", "variables", "stack")
    print(f"{'':16}" + "".join(f"{title:>12}" for title in titles))
    is_within = True
    for board in boards().values():
        steady, worst = step_cost(board)
        # At 10 mm/s^2 the whole planner is one braking ramp, so each line changes every block.
        lines = [line_cost(board, 500, 2000), line_cost(board, 10, 2000)]
        figures = (steady, worst, *lines, *memory(board))
        print(f"{board.name:16}" + "".join(f"{figure:12,.0f}" for figure in figures))
        is_within &= steady <= STEP_BUDGET and max(lines) <= LINE_BUDGET
    print(f"Budgets: {STEP_BUDGET} instructions a step and {LINE_BUDGET:,} a line.")
    return 0 if is_within else 1


if __name__ == "__main__":
    sys.exit(main())
