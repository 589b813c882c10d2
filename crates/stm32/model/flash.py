"""The flash controller and the two settings sectors."""

from dataclasses import dataclass
from typing import TYPE_CHECKING, ClassVar

from .cpu import SETTINGS_BYTES
from .peripheral import MS, NEVER, US, Peripheral, field, require

if TYPE_CHECKING:
    from .chip import Chip

ACR, KEYR, SR, CR = 0x00, 0x04, 0x0C, 0x10
KEYS = [0x4567_0123, 0xCDEF_89AB]
PROGRAM, ERASE_SECTOR, START, LOCK, BUSY = 1, 2, 1 << 16, 1 << 31, 1 << 16
WRITE_PROTECTED = 1 << 4
SECTOR_BYTES = 16 * 1024
ERASED = b"\xff" * SETTINGS_BYTES

# The data sheet's worst cases.
ERASE_TIME = 500 * MS
PROGRAM_TIME = 100 * US


@dataclass(frozen=True)
class Operation:
    """One erase, or one word programmed."""

    offset: int
    before: bytes
    after: bytes

    @property
    def is_erase(self) -> bool:
        return len(self.after) == SECTOR_BYTES


class Flash(Peripheral):
    RESET: ClassVar = {ACR: 0, KEYR: 0, SR: 0, CR: LOCK}

    def __init__(self, chip: "Chip", settings: bytes) -> None:
        super().__init__(chip)
        self.settings = bytearray(settings)
        self.operations: list[Operation] = []
        self._keys: list[int] = []
        self._cache_is_stale = False

    def wait_states(self) -> int:
        return field(self.registers[ACR], 0, 4)

    def is_locked(self) -> bool:
        return bool(self.registers[CR] & LOCK)

    def read(self, offset: int) -> int:
        if offset == SR and self.registers[SR] & BUSY:
            self.chip.skip_polling()
        return self.registers[offset]

    def write(self, offset: int, value: int) -> None:
        require(not self.registers[SR] & BUSY, "the flash controller is busy")
        if offset == KEYR:
            self._keys.append(value)
            require(self.is_locked() and self._keys == KEYS[: len(self._keys)], "a wrong key")
            if self._keys == KEYS:
                self._keys, self.registers[CR] = [], self.registers[CR] & ~LOCK
        elif offset == SR:
            self.registers[SR] &= ~value
        elif offset == ACR:
            if field(value, 12) and not field(self.registers[ACR], 10):
                self._cache_is_stale = False
            super().write(offset, value)
        else:
            require(not self.is_locked(), "flash is locked")
            super().write(offset, value & ~START)
            if value & START:
                sector = field(value, 3, 4)
                require(value & 7 == ERASE_SECTOR and sector in (1, 2), "the image was erased")
                self._begin((sector - 1) * SECTOR_BYTES, ERASED[:SECTOR_BYTES], ERASE_TIME)
                self._cache_is_stale = bool(field(self.registers[ACR], 10))

    def read_settings(self, _engine: object, offset: int, size: int, _data: object) -> int:
        if self._cache_is_stale or self.due != NEVER:
            require(False, "settings were read from busy flash, or through a stale cache")
        return int.from_bytes(self.settings[offset : offset + size], "little")

    def program(self, _engine: object, offset: int, size: int, value: int, _data: object) -> None:
        require(self.registers[CR] & (LOCK | 7) == PROGRAM, "flash is not set for programming")
        require(size == 4 and offset % 4 == 0 and self.due == NEVER, "not one word at a time")
        # Programming can only clear bits.
        word = value & int.from_bytes(self.settings[offset : offset + 4], "little")
        self._begin(offset, word.to_bytes(4, "little"), PROGRAM_TIME)
        self.chip.book(self)

    def _begin(self, offset: int, after: bytes, duration: int) -> None:
        require(field(self.registers[CR], 8, 2) == 2, "the operation is not word-wide")
        if "flash" in self.chip.broken:
            self.registers[SR] |= WRITE_PROTECTED
            return
        span = slice(offset, offset + len(after))
        self.operations.append(Operation(offset, bytes(self.settings[span]), after))
        self.settings[span] = after
        self.registers[SR] |= BUSY
        self.chip.cpu.counters.flash_is_busy = 1
        self.due = self.chip.now() + duration

    def expire(self, time: int) -> None:
        counters = self.chip.cpu.counters
        require(not counters.stalled_address, f"{counters.stalled_address:#x} ran from busy flash")
        counters.flash_is_busy = 0
        self.registers[SR] &= ~BUSY
        self.due = NEVER
