"""A port of sixteen pins."""

from collections.abc import Callable
from typing import TYPE_CHECKING, ClassVar

from .clocks import AHB1ENR
from .peripheral import Peripheral, field, require

if TYPE_CHECKING:
    from .chip import Chip

MODES = ("input", "output", "alternate", "analog")
PULLS = (None, "up", "down")

FUNCTIONS = {
    ("PA2", 7): "USART2_TX",
    ("PA3", 7): "USART2_RX",
    ("PA7", 1): "TIM1_CH1N",
    ("PA8", 1): "TIM1_CH1",
    ("PA9", 1): "TIM1_CH2",
    ("PA9", 7): "USART1_TX",
    ("PA10", 1): "TIM1_CH3",
    ("PA10", 7): "USART1_RX",
    ("PA11", 1): "TIM1_CH4",
    ("PA11", 10): "OTG_FS_DM",
    ("PA12", 10): "OTG_FS_DP",
    ("PB0", 1): "TIM1_CH2N",
    ("PB1", 1): "TIM1_CH3N",
    ("PB6", 7): "USART1_TX",
    ("PB7", 7): "USART1_RX",
    ("PB13", 1): "TIM1_CH1N",
    ("PD5", 7): "USART2_TX",
    ("PD6", 7): "USART2_RX",
    ("PE9", 1): "TIM1_CH1",
}
"""Alternate functions, by pin and number."""


class Port(Peripheral):
    MODER, OSPEEDR, PUPDR, IDR, ODR, BSRR, AFRL, AFRH = 0, 8, 0xC, 0x10, 0x14, 0x18, 0x20, 0x24
    RESET: ClassVar = dict.fromkeys((MODER, OSPEEDR, PUPDR, IDR, ODR, BSRR, AFRL, AFRH), 0)
    DEBUG_PINS: ClassVar = {"A": (0xA800_0000, 0x6400_0000), "B": (0x280, 0x100)}
    """The modes and pulls of the ports that the debugger has pins on."""

    def __init__(self, chip: "Chip", letter: str) -> None:
        super().__init__(chip, (AHB1ENR, ord(letter) - ord("A")))
        self.letter = letter
        modes, pulls = self.DEBUG_PINS.get(letter, (0, 0))
        self.registers |= {self.MODER: modes, self.PUPDR: pulls}
        self.grounded = 0
        """The pins that a closed contact holds low."""
        self.outputs = 0
        self.pulled_up = 0
        self.on_change: Callable[[str, int, int], None] = lambda letter, changed, levels: None
        """Hears of outputs that change level or have just become outputs."""

    def mode(self, number: int) -> str:
        return MODES[field(self.registers[self.MODER], 2 * number, 2)]

    def pull(self, number: int) -> str | None:
        return PULLS[field(self.registers[self.PUPDR], 2 * number, 2)]

    def function(self, number: int) -> str | None:
        choice = field(self.registers[self.AFRL + number // 8 * 4], number % 8 * 4, 4)
        is_connected = self.mode(number) == "alternate"
        return FUNCTIONS.get((f"P{self.letter}{number}", choice)) if is_connected else None

    def read(self, offset: int) -> int:
        if offset != self.IDR:
            return self.registers[offset]
        # A floating input reads low, as a closed contact does.
        driven = self.registers[self.ODR] & self.outputs
        return driven | self.pulled_up & ~self.grounded & ~self.outputs

    def write(self, offset: int, value: int) -> None:
        levels, outputs = self.registers[self.ODR], self.outputs
        if offset == self.BSRR:
            self.registers[self.ODR] = levels & ~(value >> 16) | value & 0xFFFF
        else:
            super().write(offset, value)
            self.outputs = sum(1 << n for n in range(16) if self.mode(n) == "output")
            self.pulled_up = sum(1 << n for n in range(16) if self.pull(n) == "up")
            is_debuggable = self.letter != "A" or self.mode(13) == self.mode(14) == "alternate"
            require(is_debuggable, "the debug port was switched off")
        changed = ((levels ^ self.registers[self.ODR]) | ~outputs) & self.outputs
        if changed:
            self.on_change(self.letter, changed, self.registers[self.ODR])
