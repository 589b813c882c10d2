"""Timers that count up, and timer 1's PWM."""

from typing import TYPE_CHECKING, ClassVar

from .peripheral import NEVER, SECOND, Peripheral, field, require

if TYPE_CHECKING:
    from .chip import Chip

CR1, DIER, SR, EGR, CCMR1, CCMR2, CCER = 0x00, 0x0C, 0x10, 0x14, 0x18, 0x1C, 0x20
CNT, PSC, ARR, CCR1, BDTR = 0x24, 0x28, 0x2C, 0x34, 0x44
ENABLED, ONE_PULSE = 1, 1 << 3


class Timer(Peripheral):
    RESET: ClassVar = dict.fromkeys((CR1, DIER, SR, CNT, ARR), 0)

    def __init__(self, chip: "Chip", gate: tuple[int, int], bits: int, exception: int) -> None:
        super().__init__(chip, gate)
        self.bus = gate[0]
        self.laps_at = 1 << bits
        self.exception = exception
        self.registers[ARR] = self.laps_at - 1
        self.tick = 1
        self.zero_time = 0
        """When the running counter was, or would have been, zero."""

    def hz(self) -> int:
        return self.chip.rcc.timer_hz(self.bus)

    def is_running(self) -> bool:
        return bool(self.registers[CR1] & ENABLED)

    def read(self, offset: int) -> int:
        if offset == CNT and self.is_running():
            return (self.chip.now() - self.zero_time) // self.tick % self.laps_at
        return self.registers[offset]

    def write(self, offset: int, value: int) -> None:
        registers = self.registers
        if offset == SR:
            registers[SR] &= value
            return
        require(offset != CNT, "writing a counter upsets QEMU")
        require(offset != CR1 or not value & ~(ENABLED | ONE_PULSE), "not modelled")
        require(offset != ARR or 0 < value < self.laps_at, f"{value} is no limit for this timer")
        registers[CNT], was_running = self.read(CNT), self.is_running()
        registers[offset] = value
        if self.is_running() and not was_running:
            self.tick = SECOND // self.hz()
            self.zero_time = self.chip.now() - registers[CNT] * self.tick
        self._book()

    def _book(self) -> None:
        # A counter that is past its limit goes all the way round.
        lap = self.laps_at if self.registers[CNT] > self.registers[ARR] else 0
        ticks = lap + self.registers[ARR] + 1
        self.due = self.zero_time + ticks * self.tick if self.is_running() else NEVER

    def expire(self, time: int) -> None:
        registers = self.registers
        registers[SR] |= 1
        registers[CNT], self.zero_time = 0, time
        if registers[CR1] & ONE_PULSE:
            registers[CR1] &= ~ENABLED
        self._book()
        if self.wants_interrupt():
            self.chip.pend(self.exception)

    def wants_interrupt(self) -> bool:
        return bool(self.registers[SR] & self.registers[DIER] & 1)


class PwmTimer(Peripheral):
    """Gives the duty and frequency that its registers make, not each edge."""

    RESET: ClassVar = {ARR: 0xFFFF} | dict.fromkeys(
        (CR1, EGR, CCMR1, CCMR2, CCER, PSC, BDTR, *range(CCR1, CCR1 + 16, 4)), 0
    )
    prescaler = 0

    def write(self, offset: int, value: int) -> None:
        require(value <= 0xFFFF, "timer 1 has 16 bits")
        super().write(offset, value)
        if offset == EGR:
            self.prescaler = self.registers[PSC]

    def frequency_hz(self) -> float:
        assert self.gate
        ticks = (self.prescaler + 1) * (self.registers[ARR] + 1)
        return self.chip.rcc.timer_hz(self.gate[0]) / ticks

    def duty(self, function: str) -> float:
        """The share of the time that an output such as TIM1_CH1N is high."""
        registers, channel = self.registers, int(function[7]) - 1
        mode = field(registers[CCMR1 + channel // 2 * 4], channel % 2 * 8, 7)
        enables = field(registers[CCER], 4 * channel, 4)
        require(mode == 0x60, "the channel is not in PWM mode 1 without preload")
        require(enables == (4 if function.endswith("N") else 1), "not just this output is enabled")
        require(field(registers[BDTR], 15), "timer 1's outputs are off")
        require(registers[CR1] == ENABLED, "timer 1 is not counting")
        return min(registers[CCR1 + 4 * channel] / (registers[ARR] + 1), 1.0)
