"""What every modelled peripheral has."""

from typing import TYPE_CHECKING, ClassVar

if TYPE_CHECKING:
    from .chip import Chip

SECOND = 10**15
"""Time is a whole number of femtoseconds."""
MS = SECOND // 1000
US = MS // 1000
NEVER = 10**30


class ModelError(Exception):
    """The image did something that a real chip would punish, or that the model does not know."""


def require(condition: object, complaint: str) -> None:
    if not condition:
        raise ModelError(complaint)


def field(value: int, lowest_bit: int, bits: int = 1) -> int:
    return value >> lowest_bit & (1 << bits) - 1


class Peripheral:
    """Registers that hold what is written. Subclasses add the behaviour."""

    RESET: ClassVar[dict[int, int]] = {}
    """The registers that are modelled, by offset, with their values after a reset."""

    def __init__(self, chip: "Chip", gate: tuple[int, int] | None = None) -> None:
        self.chip = chip
        self.gate = gate
        """The RCC register and bit that give it a clock."""
        self.registers = dict(self.RESET)
        self.due = NEVER
        """When `expire` should be called."""

    def read(self, offset: int) -> int:
        return self.registers[offset]

    def write(self, offset: int, value: int) -> None:
        self.registers[offset] = value

    def expire(self, time: int) -> None:
        raise NotImplementedError

    def wants_interrupt(self) -> bool:
        return False
