"""The processor's own registers: the interrupt controller, SysTick and the FPU's switch."""

from typing import ClassVar

from .peripheral import NEVER, Peripheral, require

NMI, HARD_FAULT, SYSTICK = 2, 3, 15
SYST_CSR, SYST_RVR, SYST_CVR = 0x010, 0x014, 0x018
SET_ENABLE, SET_PENDING, CLEAR_PENDING, PRIORITIES = 0x100, 0x200, 0x280, 0x400
VTOR, SYSTICK_PRIORITY, CPACR = 0xD08, 0xD23, 0xD88


class SystemControl(Peripheral):
    RESET: ClassVar = dict.fromkeys(
        (
            *(SYST_CSR, SYST_RVR, SYST_CVR, VTOR, SYSTICK_PRIORITY, CPACR),
            *(bank + 4 * n for bank in (SET_ENABLE, SET_PENDING, CLEAR_PENDING) for n in range(3)),
            *range(PRIORITIES, PRIORITIES + 96),
        ),
        0,
    )

    def priority(self, exception: int) -> int | None:
        """Lower is more urgent. None while the interrupt is disabled."""
        if exception < 16:
            return self.registers[SYSTICK_PRIORITY] if exception == SYSTICK else exception - 4
        line = exception - 16
        is_enabled = self.registers[SET_ENABLE + line // 32 * 4] >> line % 32 & 1
        return self.registers[PRIORITIES + line] & 0xF0 if is_enabled else None

    def has_fpu(self) -> bool:
        return self.registers[CPACR] >> 20 & 0xF == 0xF

    def write(self, offset: int, value: int) -> None:
        bank = offset & ~0xF
        if bank == SET_ENABLE:
            self.registers[offset] |= value
        elif bank in (SET_PENDING, CLEAR_PENDING):
            require(value.bit_count() == 1, "not modelled")
            exception = 16 + (offset - bank) * 8 + value.bit_length() - 1
            (self.chip.pend if bank == SET_PENDING else self.chip.pending.discard)(exception)
        else:
            super().write(offset, value)
        if offset == SYST_CSR:
            require(not value & 1 or value == 7, "not modelled")
            self.due = self.chip.now() + self._period() if value & 1 else NEVER

    def _period(self) -> int:
        return (self.registers[SYST_RVR] + 1) * self.chip.cycle

    def expire(self, time: int) -> None:
        self.due = time + self._period()
        self.chip.pend(SYSTICK)


class DebugControl(Peripheral):
    RESET: ClassVar = {0x04: 0}
