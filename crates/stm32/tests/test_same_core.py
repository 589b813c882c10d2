"""The image and the simulator are the same core: they make the same interrupts."""

import subprocess

import pytest

from model.image import TARGET, boards
from model.rig import AXES, Rig
from model.timers import ARR

SETTINGS = ["$100=80", "$101=80", "$102=200", "$110=9000", "$111=9000", "$112=3000"]
SETTINGS += ["$120=3000", "$121=2500", "$122=1000"]
JOB = [
    "G0X1Y0.5",
    "G2X5Y0.5I2J0F6000",
    "G3X3Y2.5Z-0.5R2",
    "G18G2X2Z-0.5I-0.5K0F900",
    "G1X0Y0Z0F8000",
]


def simulate(board, settings):
    lines = ["scenario 1", "machine stm32", f"timer {board.timer_hz}"]
    lines += [f"set {' '.join(settings)} $408={board.max_step_hz}", "byte !"]
    lines += [*(f"send {line}" for line in JOB), "wait 20", "byte ~", "idle"]
    printed = subprocess.run(
        [TARGET / "debug/examples/interrupts"],
        input="\n".join(lines),
        stdout=subprocess.PIPE,
        text=True,
        check=True,
    )
    return [tuple(map(int, line.split())) for line in printed.stdout.splitlines()]


def emulate(board, settings):
    """For each step interrupt: the period in the timer, the pins that rose, and the directions."""
    rig = Rig(board)
    timer, interrupts, counted = rig.chip.step_timer, [], 0

    def record(exception, _instructions):
        nonlocal counted
        if exception == timer.exception:
            steps = sum(1 << AXES.index(step.axis) for step in rig.steps[counted:])
            counted = len(rig.steps)
            directions = sum(rig.is_high(f"{axis} direction") << n for n, axis in enumerate(AXES))
            period = timer.registers[ARR] + 1 if timer.is_running() else 0
            interrupts.append((period, steps, directions))

    rig.do(*settings)
    rig.chip.on_return = record
    rig.uart.send(b"!")
    rig.do(*JOB)
    assert rig.status().startswith("<Hold") and not interrupts
    rig.uart.send(b"~")
    rig.finish()
    return interrupts


def assert_same(board, settings):
    expected = simulate(board, settings)
    assert len(expected) > 1500 and len({directions for *_, directions in expected}) > 4
    assert emulate(board, settings) == expected


def test_a_job_with_arcs_makes_the_simulators_periods_steps_and_directions(board):
    assert_same(board, SETTINGS)


@pytest.mark.parametrize("extra", ["$420=90000 $421=90000 $422=50000", "$410=1 $430=0.05"])
def test_so_do_s_curves_corexy_and_backlash(extra):
    assert_same(boards()["nucleo-f446re"], SETTINGS + extra.split())
