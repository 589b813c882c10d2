"""The release images, and what the board tables say about them."""

import json
import os
import re
from dataclasses import dataclass
from functools import cache
from pathlib import Path

from elftools.elf.elffile import ELFFile
from elftools.elf.sections import SymbolTableSection

ROOT = Path(__file__).resolve().parents[3]
IMAGES = ROOT / "dist/firmware"
TARGET = Path(os.environ.get("DETENT_TARGET", ROOT / "target"))

FLASH_START = 0x0800_0000
FLASH_BYTES = 512 * 1024


@dataclass(frozen=True)
class Board:
    name: str
    chip: str
    """The family, such as F411."""
    crystal_hz: int
    crystal_is_bypassed: bool
    timer_hz: int
    max_step_hz: int
    has_usb: bool
    pins: dict[str, str]
    """From each signal of the wiring table to its pin."""
    inputs: frozenset[str]

    @property
    def elf(self) -> Path:
        return IMAGES / f"{self.name}.elf"


@dataclass(frozen=True)
class Image:
    flash: bytes
    """All of flash after the ELF is written to an erased chip."""
    flash_bytes: int
    """How much of it the image fills."""
    symbols: dict[str, int]

    def function(self, path: str) -> int:
        """The address of the function whose path ends like this, however Rust mangled it."""
        mangled = "".join(f"{len(part)}{part}" for part in path.split("::")) + "($|17h)"
        (address,) = {at for name, at in self.symbols.items() if re.search(mangled, name)}
        return address & ~1


@cache
def boards() -> dict[str, Board]:
    return {
        row["name"]: Board(
            name=row["name"],
            chip=row["chip"][5:9],
            crystal_hz=row["crystal"]["mhz"] * 1_000_000,
            crystal_is_bypassed=row["crystal"]["bypass"],
            timer_hz=row["timerHz"],
            max_step_hz=row["maxStepHz"],
            has_usb=row["usb"],
            pins={wire["signal"]: wire["pin"] for wire in row["wiring"]},
            inputs=frozenset(w["signal"] for w in row["wiring"] if w["group"] == "Switches"),
        )
        for row in json.loads((IMAGES / "boards.json").read_text())["boards"]
    }


@cache
def load(path: Path) -> Image:
    flash = bytearray(b"\xff" * FLASH_BYTES)
    with path.open("rb") as file:
        elf, filled = ELFFile(file), 0
        for segment in elf.iter_segments("PT_LOAD"):
            if data := segment.data():
                offset = segment["p_paddr"] - FLASH_START
                flash[offset : offset + len(data)] = data
                filled += len(data)
        table = elf.get_section_by_name(".symtab")
        assert isinstance(table, SymbolTableSection)
        symbols = {symbol.name: symbol["st_value"] for symbol in table.iter_symbols()}
    return Image(bytes(flash), filled, symbols)
