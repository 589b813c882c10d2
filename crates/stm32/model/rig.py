"""A board on the bench: wired to a machine that sees only its pins, and to a computer."""

from collections import defaultdict, deque
from collections.abc import Callable
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

from .chip import Chip
from .flash import ERASED
from .image import Board
from .peripheral import MS, SECOND, require

AXES = "XYZA"
RECEIVE_BYTES = 1024


class Edge(NamedTuple):
    time: int
    is_high: bool


@dataclass(frozen=True)
class Step:
    """A rising edge on a step pin."""

    time: int
    axis: str
    is_negative: bool


class Rig:
    def __init__(self, board: Board, settings: bytes = ERASED, broken: str = "") -> None:
        self.board = board
        self.position = dict.fromkeys(AXES, 0)
        """From counted pulses."""
        self.switches: dict[str, Callable[[dict[str, int]], bool]] = {}
        """For an input, whether the machine closes it at a position."""
        self._signals = {(pin[1], 1 << int(pin[2:])): name for name, pin in board.pins.items()}
        self._broken = set(broken.split())
        self._power_up(settings, reset_flags=0)

    def _power_up(self, settings: bytes, reset_flags: int) -> None:
        self.chip = chip = Chip(self.board, settings, self._broken)
        chip.rcc.registers[chip.rcc.CSR] = reset_flags
        self.edges: dict[str, list[Edge]] = defaultdict(list)
        """For each output, its first level and every change, since power-up."""
        self.steps: list[Step] = []
        for port in chip.ports.values():
            port.on_change = self._outputs_change
        self.wait_until(lambda: any(uart.output for uart in chip.uarts.values()))
        self.uart = next(uart for uart in chip.uarts.values() if uart.output)
        self.wait_until(lambda: b"for help]\r\n" in self.uart.output)
        self.wait(12 * MS)
        self.greeting = self.read()

    def restart(self) -> None:
        """Starts again with the same flash, after a power cut or the watchdog's bite."""
        chip = self.chip
        self._power_up(bytes(chip.flash.settings), chip.rcc.WATCHDOG_RESET * chip.was_reset)

    def _outputs_change(self, letter: str, changed: int, levels: int) -> None:
        time, rising = self.chip.now(), []
        while changed:
            bit = changed & -changed
            changed ^= bit
            signal = self._signals.get((letter, bit), "")
            require(signal and signal not in self.board.inputs, f"P{letter} drives a stray pin")
            self.edges[signal].append(Edge(time, bool(levels & bit)))
            if levels & bit and signal.endswith(" step") and len(self.edges[signal]) > 1:
                rising.append(signal[0])
        for axis in rising:
            is_negative = self.is_high(f"{axis} direction")
            self.steps.append(Step(time, axis, is_negative))
            self.position[axis] += -1 if is_negative else 1
        if rising:
            for signal, is_closed in self.switches.items():
                self.set_input(signal, is_closed(self.position))

    def is_high(self, signal: str) -> bool:
        return self.edges[signal][-1].is_high

    def set_input(self, signal: str, is_closed: bool) -> None:
        pin = self.board.pins[signal]
        port, bit = self.chip.ports[pin[1]], 1 << int(pin[2:])
        port.grounded = port.grounded | bit if is_closed else port.grounded & ~bit

    def press(self, signal: str) -> None:
        """Closes a contact for a moment."""
        for is_closed in True, False:
            self.set_input(signal, is_closed)
            self.wait(5 * MS)

    def duty(self) -> float:
        """The share of the time that the PWM pin is high."""
        function = self.chip.function(self.board.pins["Spindle PWM"])
        return self.chip.pwm.duty(function) if function else self.is_high("Spindle PWM")

    def wait(self, duration: int) -> None:
        self.chip.run_for(duration)
        require(not self.chip.was_reset, "the watchdog bit")

    def wait_until(self, is_done: Callable[[], object], limit: int = 5 * SECOND) -> None:
        deadline = self.chip.now() + limit
        while not is_done():
            require(self.chip.now() < deadline, "waited in vain")
            self.wait(MS)

    def read(self) -> list[str]:
        """Takes the whole lines that have arrived."""
        text, _, self.uart.output[:] = self.uart.output.rpartition(b"\n")
        return [line for line in text.decode().splitlines() if line]

    def read_until(self, *beginnings: str, count: int = 1) -> list[str]:
        """Takes lines until `count` of them have begun in one of these ways."""
        lines: list[str] = []

        def has_enough() -> bool:
            lines.extend(self.read())
            return sum(line.startswith(beginnings) for line in lines) >= count

        self.wait_until(has_enough)
        return lines

    def ask(self, line: str) -> list[str]:
        self.uart.send(f"{line}\n".encode())
        return self.read_until("ok", "error")

    def do(self, *lines: str) -> None:
        """Sends lines that must be accepted."""
        for line in lines:
            answer = self.ask(line)
            require(answer[-1] == "ok", f"{line} got {answer}")

    def finish(self) -> None:
        """Waits for motion to end."""
        self.do("G4P0")

    def status(self) -> str:
        self.uart.send(b"?")
        return self.read_until("<")[-1]

    def setting(self, number: int) -> float:
        (line,) = (line for line in self.ask("$+") if line.startswith(f"${number}="))
        return float(line.partition("=")[2])

    def stream(self, lines: list[str]) -> None:
        """Sends lines that must be accepted, keeping the receive ring as full as fits."""
        waiting, unanswered = deque(lines), deque[int]()
        while waiting or unanswered:
            while waiting and sum(unanswered) + len(waiting[0]) + 1 < RECEIVE_BYTES:
                unanswered.append(len(waiting[0]) + 1)
                self.uart.send(f"{waiting.popleft()}\n".encode())
            for answer in self.read_until("ok", "error"):
                require(answer == "ok", f"a streamed line got {answer}")
                unanswered.popleft()

    def highs(self, signal: str) -> list[int]:
        """How long an output stayed high, each time."""
        return [b.time - a.time for a, b in pairwise(self.edges[signal][1:]) if a.is_high]

    def lows(self, signal: str) -> list[int]:
        return [b.time - a.time for a, b in pairwise(self.edges[signal][1:]) if not a.is_high]
