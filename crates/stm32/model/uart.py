"""A USART, and the wire to a computer that runs at exactly 115,200 baud."""

from collections import deque
from typing import TYPE_CHECKING, ClassVar

from .peripheral import NEVER, SECOND, Peripheral, field, require

if TYPE_CHECKING:
    from .chip import Chip

BAUD = 115_200
BYTE_TIME = 10 * SECOND // BAUD
SR, DR, BRR, CR1 = 0x00, 0x04, 0x08, 0x0C
FRAMING_ERROR, OVERRUN, RXNE, TXE = 1 << 1, 1 << 3, 1 << 5, 1 << 7
RECEIVER, TRANSMITTER = 1 << 13 | 1 << 2, 1 << 13 | 1 << 3
BREAK = 0x100
"""Added to a byte that is sent without its stop bit."""


class Uart(Peripheral):
    RESET: ClassVar = {SR: TXE, DR: 0, BRR: 0, CR1: 0}

    def __init__(self, chip: "Chip", name: str, gate: tuple[int, int], exception: int) -> None:
        super().__init__(chip, gate)
        self.name = name
        self.bus = gate[0]
        self.exception = exception
        self.output = bytearray()
        self.lost_bytes = 0
        self._arriving: deque[int] = deque()
        self._leaving: deque[int] = deque()
        self._arrives_at = self._leaves_at = NEVER
        self._is_checked = False

    def baud(self) -> float:
        return self.chip.rcc.bus_hz(self.bus) / self.registers[BRR]

    def send(self, data: bytes | list[int]) -> None:
        """Puts bytes on the wire to the chip, behind those already on their way."""
        if not self._arriving:
            self._arrives_at = self.chip.now() + BYTE_TIME
        self._arriving.extend(data)
        self._update()

    def read(self, offset: int) -> int:
        value = self.registers[offset]
        if offset == DR:
            self.registers[SR] &= ~(RXNE | OVERRUN | FRAMING_ERROR)
        return value

    def write(self, offset: int, value: int) -> None:
        if offset != DR:
            require(offset != CR1 or not field(value, 9, 4), "the format is not 8N1")
            super().write(offset, value)
        else:
            require(self.registers[CR1] & TRANSMITTER == TRANSMITTER, "the transmitter is off")
            require(self.registers[SR] & TXE, "a byte was written over another")
            if not self._leaving:
                self._leaves_at = self.chip.now() + BYTE_TIME
            self._leaving.append(value)
        self._update()

    def expire(self, time: int) -> None:
        self._check_wiring()
        if time == self._leaves_at:
            self.output.append(self._leaving.popleft())
            self._leaves_at = time + BYTE_TIME if self._leaving else NEVER
        else:
            byte = self._arriving.popleft()
            self._arrives_at = time + BYTE_TIME if self._arriving else NEVER
            if self.registers[SR] & RXNE or self.registers[CR1] & RECEIVER != RECEIVER:
                self.registers[SR] |= OVERRUN
                self.lost_bytes += 1
            else:
                self.registers[SR] |= RXNE | (FRAMING_ERROR if byte & BREAK else 0)
                self.registers[DR] = byte & 0xFF
        self._update()

    def wants_interrupt(self) -> bool:
        # The two enables have the same bit numbers as their flags.
        return bool(self.registers[SR] & self.registers[CR1] & (RXNE | TXE))

    def _update(self) -> None:
        # One byte can be in the shift register, and one waiting.
        self.registers[SR] = self.registers[SR] & ~TXE | (TXE if len(self._leaving) < 2 else 0)
        self.due = min(self._arrives_at, self._leaves_at)
        if self.wants_interrupt():
            self.chip.pend(self.exception)

    def _check_wiring(self) -> None:
        if not self._is_checked:
            require(abs(self.baud() / BAUD - 1) < 0.01, f"{self.baud()} baud")
            for signal, end in ("Serial out", "TX"), ("Serial in", "RX"):
                function = self.chip.function(self.chip.board.pins[signal])
                require(function == f"{self.name}_{end}", f"{signal} is {function}")
            self._is_checked = True
