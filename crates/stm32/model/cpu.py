"""A Cortex-M4 in Unicorn, which counts instructions and can be made to run a handler.

Unicorn has no interrupt controller. To take an exception we save the registers, lower the stack by
one frame, and call the handler with a return address that holds a WFI, which hands control back.
"""

import ctypes
import struct
import subprocess
import tempfile
from enum import Enum, auto
from functools import cache
from pathlib import Path
from typing import Any

import unicorn
from unicorn import arm_const as arm
from unicorn.unicorn_py3.unicorn import uclib

from .image import FLASH_BYTES, FLASH_START, TARGET

RAM_START = 0x2000_0000
RAM_BYTES = 128 * 1024
UNUSED_RAM = 0xA5
SETTINGS_START = 0x0800_4000
SETTINGS_BYTES = 32 * 1024

SYSTEM_MEMORY = 0x1FFF_0000
RETURN_ADDRESS = SYSTEM_MEMORY
UNIQUE_ID = 0x1FFF_7A10
WFI, NOP = 0xBF30, 0xBF00
FRAME_BYTES = 104
"""An exception's frame, with room for the floating-point registers."""
NO_PRIORITY = 256


class Counters(ctypes.Structure):
    """Mirrors `struct counters` in block_hook.c."""

    _fields_ = (
        ("instructions", ctypes.c_uint64),
        ("stop_at", ctypes.c_uint64),
        ("waiting_priority", ctypes.c_uint32),
        ("flash_is_busy", ctypes.c_uint32),
        ("stalled_address", ctypes.c_uint32),
        ("marked_address", ctypes.c_uint32),
        ("mark_was_reached", ctypes.c_uint32),
        ("was_stopped", ctypes.c_uint32),
        ("primask_register", ctypes.c_int),
        ("basepri_register", ctypes.c_int),
        ("flash", ctypes.c_void_p),
        ("ram", ctypes.c_void_p),
        ("emu_stop", ctypes.c_void_p),
        ("reg_read", ctypes.c_void_p),
    )


class Stop(Enum):
    """Why the processor handed control back."""

    ASKED = auto()
    SLEEPS = auto()
    RETURNED = auto()
    FAULTED = auto()


@cache
def _hook_library() -> ctypes.CDLL:
    source = Path(__file__).with_name("block_hook.c")
    options = ["-O2", "-Wall", "-Werror", "-shared", "-fPIC"]
    with tempfile.TemporaryDirectory(dir=TARGET) as folder:
        library = f"{folder}/block_hook.so"
        subprocess.run(["cc", *options, "-o", library, source], check=True)
        return ctypes.CDLL(library)


def _address(function: Any) -> ctypes.c_void_p:
    return ctypes.cast(function, ctypes.c_void_p)


class Cpu:
    def __init__(self, flash: bytes) -> None:
        self.engine = engine = unicorn.Uc(
            unicorn.UC_ARCH_ARM, unicorn.UC_MODE_THUMB | unicorn.UC_MODE_MCLASS
        )
        engine.ctl_set_cpu_model(arm.UC_CPU_ARM_CORTEX_M4)
        engine.ctl_set_tcg_buffer_size(16 << 20)
        self._flash = ctypes.create_string_buffer(flash, FLASH_BYTES)
        self.ram = ctypes.create_string_buffer(bytes([UNUSED_RAM]) * RAM_BYTES, RAM_BYTES)
        flash_at, ram_at = ctypes.addressof(self._flash), ctypes.addressof(self.ram)
        code = unicorn.UC_PROT_READ | unicorn.UC_PROT_EXEC
        gap_start = SETTINGS_START - FLASH_START
        for start, end in (0, gap_start), (gap_start + SETTINGS_BYTES, FLASH_BYTES):
            engine.mem_map_ptr(FLASH_START + start, end - start, code, flash_at + start)
        engine.mem_map_ptr(RAM_START, RAM_BYTES, unicorn.UC_PROT_ALL, ram_at)
        engine.mem_map(SYSTEM_MEMORY, 0x8000, code)
        engine.mem_write(RETURN_ADDRESS, struct.pack("<2H", WFI, NOP))
        engine.mem_write(UNIQUE_ID, bytes(range(1, 13)))

        self.counters = Counters(
            waiting_priority=NO_PRIORITY,
            primask_register=arm.UC_ARM_REG_PRIMASK,
            basepri_register=arm.UC_ARM_REG_BASEPRI,
            flash=flash_at,
            ram=ram_at,
            emu_stop=_address(uclib.uc_emu_stop),
            reg_read=_address(uclib.uc_reg_read),
        )
        hook = _address(_hook_library().before_block)
        handle, everywhere = ctypes.c_size_t(), (ctypes.c_uint64(1), ctypes.c_uint64(0))
        status = uclib.uc_hook_add(
            engine._uch,
            ctypes.byref(handle),
            unicorn.UC_HOOK_BLOCK,
            hook,
            ctypes.byref(self.counters),
            *everywhere,
        )
        assert status == unicorn.UC_ERR_OK

        self._interrupted: list[tuple[Any, int]] = []
        self.stack_top = self.vector(0)
        self.set_stack(self.stack_top)
        self.pc = self.vector(1) & ~1
        self.fault = ""

    def vector(self, number: int) -> int:
        return int(struct.unpack_from("<I", self._flash, 4 * number)[0])

    def set_stack(self, address: int) -> None:
        self.engine.reg_write(arm.UC_ARM_REG_SP, address)

    def is_masked(self, priority: int) -> bool:
        if priority < 0:
            return False
        basepri: int = self.engine.reg_read(arm.UC_ARM_REG_BASEPRI)
        return bool(self.engine.reg_read(arm.UC_ARM_REG_PRIMASK)) or 0 < basepri <= priority

    def stack_bytes_used(self) -> int:
        """The most that the stack, which starts the RAM, has held."""
        stack = self.ram.raw[: self.stack_top - RAM_START]
        return len(stack.lstrip(bytes([UNUSED_RAM])))

    def run(self) -> Stop:
        self.counters.was_stopped = 0
        try:
            self.engine.emu_start(self.pc | 1, 0)
        except unicorn.UcError as error:
            self.fault = f"{error} near {self.engine.reg_read(arm.UC_ARM_REG_PC):#x}"
            return Stop.FAULTED
        self.pc = self.engine.reg_read(arm.UC_ARM_REG_PC)
        if self.pc in (RETURN_ADDRESS, RETURN_ADDRESS + 2):
            context, self.pc = self._interrupted.pop()
            self.engine.context_restore(context)
            return Stop.RETURNED
        return Stop.ASKED if self.counters.was_stopped else Stop.SLEEPS

    def enter(self, exception: int) -> None:
        engine = self.engine
        self._interrupted.append((engine.context_save(), self.pc))
        self.set_stack((engine.reg_read(arm.UC_ARM_REG_SP) - FRAME_BYTES) & ~7)
        engine.reg_write(arm.UC_ARM_REG_LR, RETURN_ADDRESS | 1)
        # Leaves any if-then block that was under way; only the Thumb bit stays.
        engine.reg_write(arm.UC_ARM_REG_XPSR, 1 << 24)
        self.pc = self.vector(exception) & ~1
