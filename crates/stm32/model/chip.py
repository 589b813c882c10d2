"""A whole chip: the processor and its peripherals, in one time.

Time is an assumption, the one behind the boards' step-rate ceilings: an instruction takes 1.5
cycles, and entering or leaving a handler 12. An access is dated to the end of its basic block.
"""

from collections import Counter
from collections.abc import Callable

from .clocks import APB1ENR, APB2ENR, HSI_HZ, RATINGS, Power, Rcc, Watchdog
from .cpu import NO_PRIORITY, SETTINGS_BYTES, SETTINGS_START, Cpu, Stop
from .flash import Flash
from .gpio import Port
from .image import Board, load
from .nvic import HARD_FAULT, DebugControl, SystemControl
from .peripheral import MS, NEVER, SECOND, ModelError, Peripheral, require
from .timers import PwmTimer, Timer
from .uart import Uart
from .usb import EXCEPTION as USB_EXCEPTION
from .usb import UsbCore

CYCLES_PER_INSTRUCTION = 1.5
HANDLER_CYCLES = 12
MAIN_LOOP = 0
"""Stands for the main loop among exception numbers."""


class Chip:
    def __init__(self, board: Board, settings: bytes, broken: set[str]) -> None:
        self.board = board
        self.broken = broken
        """Any of `crystal`, `pll` and `flash`."""
        self.image = load(board.elf)
        self.cpu = Cpu(self.image.flash)
        self._counters = self.cpu.counters
        self.was_reset = False
        """The watchdog has bitten, and this chip runs no more."""
        self.may_fault = False
        self.pending: set[int] = set()
        self.instructions: Counter[int] = Counter()
        """By exception."""
        self.on_return: Callable[[int, int], None] = lambda exception, instructions: None
        """Hears of each handler's end, and of each of the main loop's sleeps, with the cost."""
        self._active: list[tuple[int, int]] = [(MAIN_LOOP, NO_PRIORITY)]
        self._spent = [0]
        self._is_asleep = False
        self._time = self._counted = self._per_instruction = self.cycle = 0
        self._next_due = self._end = NEVER
        self.set_core_hz(HSI_HZ)

        self.rcc, self.power = Rcc(self), Power(self, (APB1ENR, 28))
        self.power.registers[Power.CR] = RATINGS[board.chip].scale_at_reset << 14
        self.watchdog, self.system = Watchdog(self), SystemControl(self)
        self.flash, self.usb = Flash(self, settings), UsbCore(self)
        self.ports = {letter: Port(self, letter) for letter in "ABCDE"}
        self.pwm = PwmTimer(self, (APB2ENR, 0))
        self.clock_timer = Timer(self, (APB1ENR, 0), 32, 16 + 28)
        self.pulse_timer = Timer(self, (APB1ENR, 1), 16, 16 + 29)
        self.step_timer = Timer(self, (APB1ENR, 3), 32, 16 + 50)
        self.uarts = {
            "USART1": Uart(self, "USART1", (APB2ENR, 4), 16 + 37),
            "USART2": Uart(self, "USART2", (APB1ENR, 17), 16 + 38),
        }
        timers = (self.clock_timer, self.pulse_timer, self.step_timer)
        self._lines: dict[int, Peripheral] = {USB_EXCEPTION: self.usb}
        self._lines |= {timer.exception: timer for timer in timers}
        self._lines |= {uart.exception: uart for uart in self.uarts.values()}
        self._timed = (*timers, *self.uarts.values(), self.watchdog, self.system, self.flash)
        self._map_peripherals()

    def _map_peripherals(self) -> None:
        blocks = {0x4002_0000 + 0x400 * n: port for n, port in enumerate(self.ports.values())} | {
            0x4000_0000: self.clock_timer,
            0x4000_0400: self.pulse_timer,
            0x4000_0C00: self.step_timer,
            0x4000_3000: self.watchdog,
            0x4000_4400: self.uarts["USART2"],
            0x4000_7000: self.power,
            0x4001_0000: self.pwm,
            0x4001_1000: self.uarts["USART1"],
            0x4002_3800: self.rcc,
            0x4002_3C00: self.flash,
            0x5000_0000: self.usb,
            0xE000_E000: self.system,
            0xE004_2000: DebugControl(self),
        }
        engine = self.cpu.engine
        for address, block in blocks.items():
            size = (max(block.registers) // 0x400 + 1) * 0x400
            engine.mmio_map(address, size, self._read, block, self._write, block)
        flash = self.flash
        engine.mmio_map(SETTINGS_START, SETTINGS_BYTES, flash.read_settings, 0, flash.program, 0)

    def _access(self, block: Peripheral, offset: int) -> None:
        if offset not in block.registers:
            raise ModelError(f"{type(block).__name__} has no register at {offset:#x}")
        if block.gate and not self.rcc.registers[block.gate[0]] >> block.gate[1] & 1:
            raise ModelError(f"{type(block).__name__} has no clock")
        if self.now() >= self._next_due:
            self._catch_up()

    def _read(self, _engine: object, offset: int, _size: int, block: Peripheral) -> int:
        self._access(block, offset)
        return block.read(offset)

    def _write(self, _: object, offset: int, _size: int, value: int, block: Peripheral) -> None:
        self._access(block, offset)
        block.write(offset, value)
        self.book(block)

    def function(self, pin: str) -> str | None:
        """The peripheral signal that a pin is connected to."""
        return self.ports[pin[1]].function(int(pin[2:]))

    def now(self) -> int:
        uncounted: int = self._counters.instructions - self._counted
        return self._time + uncounted * self._per_instruction

    def _set_time(self, time: int) -> None:
        self._time, self._counted = time, self._counters.instructions

    def set_core_hz(self, hz: int) -> None:
        self._set_time(self.now())
        self.cycle = SECOND // hz
        self._per_instruction = round(self.cycle * CYCLES_PER_INSTRUCTION)

    def book(self, block: Peripheral) -> None:
        """Makes sure that the processor stops when `block` is next due."""
        if block.due < self._next_due:
            self._next_due = block.due
            self._set_stop()

    def _set_stop(self) -> None:
        left = min(self._next_due, self._end) - self._time
        self._counters.stop_at = max(self._counted - -left // self._per_instruction, 0)

    def skip_polling(self) -> None:
        """Lets time pass to the next event, or for a millisecond, for code that spins on a flag."""
        now = self.now()
        self._set_time(max(now, min(self._next_due, now + MS)))
        self._catch_up()

    def _catch_up(self) -> None:
        now = self.now()
        while (block := min(self._timed, key=lambda block: block.due)).due <= now:
            block.expire(block.due)
        self._next_due = block.due
        self._set_stop()

    def pend(self, exception: int) -> None:
        # A handler's own line is looked at again when it returns.
        if exception != self._active[-1][0]:
            self.pending.add(exception)
            self._most_urgent()

    def _most_urgent(self) -> int | None:
        """The pending exception that outranks the running code, masked or not."""
        best, best_priority = None, self._active[-1][1]
        for exception in sorted(self.pending):
            priority = self.system.priority(exception)
            if priority is not None and priority < best_priority:
                best, best_priority = exception, priority
        self._counters.waiting_priority = NO_PRIORITY if best is None else max(best_priority, 0)
        return best

    def run_for(self, duration: int) -> None:
        self._end = self.now() + duration
        while True:
            self._catch_up()
            if self.was_reset or self.now() >= self._end:
                return
            exception = self._most_urgent()
            if exception is not None:
                self._enter_unless_masked(exception)
            if self._is_asleep:
                self._set_time(min(self._next_due, self._end))
            else:
                self._run()

    def _enter_unless_masked(self, exception: int) -> None:
        priority = self.system.priority(exception)
        assert priority is not None
        # A chip would wake for a masked interrupt too. Only the fault handler sleeps with any
        # masked, and it would go straight back to sleep.
        if self.cpu.is_masked(priority):
            return
        self._is_asleep = False
        self.pending.remove(exception)
        self._active.append((exception, priority))
        self._spent.append(0)
        self.cpu.enter(exception)
        self._time += HANDLER_CYCLES * self.cycle
        self._most_urgent()
        self._set_stop()

    def _run(self) -> None:
        before, exception = self._counters.instructions, self._active[-1][0]
        stop = self.cpu.run()
        spent = self._counters.instructions - before
        self.instructions[exception] += spent
        self._spent[-1] += spent
        if stop is Stop.SLEEPS:
            self._is_asleep = True
            self.on_return(exception, self._spent[-1])
            self._spent[-1] = 0
        elif stop is Stop.RETURNED:
            self._active.pop()
            self._time += HANDLER_CYCLES * self.cycle
            self.on_return(exception, self._spent.pop())
            if exception in self._lines and self._lines[exception].wants_interrupt():
                self.pend(exception)
        elif stop is Stop.FAULTED:
            require(self.may_fault, f"a hard fault: {self.cpu.fault}")
            require(exception != HARD_FAULT, f"the fault handler faulted: {self.cpu.fault}")
            self.pend(HARD_FAULT)

    def jump(self, address: int) -> None:
        """Sends the running code somewhere else, as a bug might."""
        self.cpu.pc, self._is_asleep = address, False
