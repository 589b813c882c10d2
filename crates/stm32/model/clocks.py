"""The clock tree (RCC), the regulator (PWR) and the watchdog, with each chip's ratings."""

from dataclasses import dataclass
from typing import ClassVar

from .peripheral import NEVER, SECOND, Peripheral, field, require

MHZ = 1_000_000
HSI_HZ = 16 * MHZ
HZ_PER_WAIT_STATE = 30 * MHZ
AHB1ENR, AHB2ENR, APB1ENR, APB2ENR = 0x30, 0x34, 0x40, 0x44


@dataclass(frozen=True)
class Ratings:
    core_mhz_by_scale: dict[int, int]
    apb1_mhz: int
    apb2_mhz: int
    scale_at_reset: int
    over_drive_mhz: int = 0


RATINGS = {
    "F411": Ratings({1: 64, 2: 84, 3: 100}, 50, 100, scale_at_reset=2),
    "F407": Ratings({0: 144, 1: 168}, 42, 84, scale_at_reset=1),
    "F446": Ratings({1: 120, 2: 144, 3: 168}, 45, 90, scale_at_reset=3, over_drive_mhz=180),
}


class Power(Peripheral):
    CR, CSR = 0x00, 0x04
    RESET: ClassVar = {CR: 0, CSR: 0}

    def read(self, offset: int) -> int:
        # Over-drive's two ready flags follow its two enables.
        return self.registers[self.CR] & (3 << 16 if offset == self.CSR else ~0)

    def write(self, offset: int, value: int) -> None:
        ratings, has_pll = RATINGS[self.chip.board.chip], self.chip.rcc.has_pll()
        require(field(value, 14, 2) in ratings.core_mhz_by_scale, "no such voltage scale")
        require(field(value, 14, 2) == self.scale() or not has_pll, "scale set with the PLL on")
        require(ratings.over_drive_mhz or not field(value, 16), "this chip has no over-drive")
        super().write(offset, value)

    def scale(self) -> int:
        return field(self.registers[self.CR], 14, 2)

    def rated_hz(self) -> int:
        ratings = RATINGS[self.chip.board.chip]
        if field(self.registers[self.CR], 16, 2) == 3 and self.scale() == 3:
            return ratings.over_drive_mhz * MHZ
        return ratings.core_mhz_by_scale[self.scale()] * MHZ


class Rcc(Peripheral):
    CR, PLLCFGR, CFGR, CSR = 0x00, 0x04, 0x08, 0x74
    RESET: ClassVar = {CR: 0x83, PLLCFGR: 0x2400_3010, CFGR: 0, CSR: 0} | dict.fromkeys(
        (AHB1ENR, AHB2ENR, APB1ENR, APB2ENR), 0
    )
    WATCHDOG_RESET = 1 << 29

    def has_crystal(self) -> bool:
        control, board = self.registers[self.CR], self.chip.board
        is_fitting = field(control, 18) == board.crystal_is_bypassed
        return bool(field(control, 16)) and is_fitting and "crystal" not in self.chip.broken

    def pll_uses_crystal(self) -> bool:
        return bool(field(self.registers[self.PLLCFGR], 22))

    def watches_crystal(self) -> bool:
        return bool(field(self.registers[self.CR], 19))

    def has_pll(self) -> bool:
        is_on = field(self.registers[self.CR], 24) and "pll" not in self.chip.broken
        return bool(is_on) and (self.has_crystal() or not self.pll_uses_crystal())

    def vco_hz(self) -> int:
        config = self.registers[self.PLLCFGR]
        source_hz = self.chip.board.crystal_hz if self.pll_uses_crystal() else HSI_HZ
        input_hz = source_hz // field(config, 0, 6)
        require(1 * MHZ <= input_hz <= 2 * MHZ, f"the PLL's input is {input_hz} Hz")
        vco_hz = input_hz * field(config, 6, 9)
        require(100 * MHZ <= vco_hz <= 432 * MHZ, f"the PLL's oscillator is at {vco_hz} Hz")
        return vco_hz

    def usb_hz(self) -> float:
        return self.vco_hz() / field(self.registers[self.PLLCFGR], 24, 4)

    def core_hz(self) -> int:
        if not field(self.registers[self.CFGR], 2, 2):
            return HSI_HZ
        return self.vco_hz() // (2 + 2 * field(self.registers[self.PLLCFGR], 16, 2))

    def bus_hz(self, enable_register: int) -> int:
        code = field(self.registers[self.CFGR], 10 if enable_register == APB1ENR else 13, 3)
        return self.core_hz() >> max(code - 3, 0)

    def timer_hz(self, enable_register: int) -> int:
        return min(2 * self.bus_hz(enable_register), self.core_hz())

    def read(self, offset: int) -> int:
        value = self.registers[offset]
        if offset == self.CR:
            value = value & ~(1 << 17 | 1 << 25) | self.has_crystal() << 17 | self.has_pll() << 25
        return value

    def write(self, offset: int, value: int) -> None:
        if offset == self.PLLCFGR:
            require(not field(self.registers[self.CR], 24), "the PLL was set up while on")
        elif offset == self.CFGR:
            require(field(value, 4, 4) == 0 and value & 3 != 1, "not modelled")
            value = value & ~0xC | (8 if value & 3 == 2 and self.has_pll() else 0)
        elif offset == self.CSR and field(value, 24):
            value = 0
        super().write(offset, value)
        if offset == self.CFGR:
            self._check_ratings()
            self.chip.set_core_hz(self.core_hz())

    def _check_ratings(self) -> None:
        chip, ratings, core_hz = self.chip, RATINGS[self.chip.board.chip], self.core_hz()
        require(core_hz <= chip.power.rated_hz(), "too fast for the core's voltage")
        require(core_hz <= (chip.flash.wait_states() + 1) * HZ_PER_WAIT_STATE, "too fast for flash")
        require(self.bus_hz(APB1ENR) <= ratings.apb1_mhz * MHZ, "APB1 is too fast")
        require(self.bus_hz(APB2ENR) <= ratings.apb2_mhz * MHZ, "APB2 is too fast")
        require(core_hz == HSI_HZ or self.usb_hz() <= 48 * MHZ, "the 48 MHz clock is too fast")


class Watchdog(Peripheral):
    KR, PR, RLR = 0x00, 0x04, 0x08
    RESET: ClassVar = {KR: 0, PR: 0, RLR: 0xFFF}
    FASTEST_HZ = 47_000
    """Its oscillator is nominally 32 kHz. The fastest that the data sheet allows is the test."""

    def write(self, offset: int, value: int) -> None:
        require(offset == self.KR or self.registers[self.KR] == 0x5555, "the watchdog is locked")
        super().write(offset, value)
        if offset == self.KR and (value == 0xCCCC or (value == 0xAAAA and self.due != NEVER)):
            counts = (self.registers[self.RLR] + 1) * (4 << self.registers[self.PR])
            self.due = self.chip.now() + counts * SECOND // self.FASTEST_HZ

    def expire(self, time: int) -> None:
        self.due = NEVER
        self.chip.was_reset = True
