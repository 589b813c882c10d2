"""As much of the USB core as its driver uses in device mode, and a host to talk to it.

This shows that the image's descriptors, requests and bytes are right. It was written from the same
driver that it tests, so it cannot show that a real core behaves this way.
"""

import struct
from collections import deque
from typing import TYPE_CHECKING, ClassVar

from .clocks import AHB2ENR, MHZ
from .peripheral import MS, Peripheral, field, require

if TYPE_CHECKING:
    from .chip import Chip

GAHBCFG, GRSTCTL, GINTSTS, GINTMSK, GRXSTSR, GRXSTSP, CID = 8, 0x10, 0x14, 0x18, 0x1C, 0x20, 0x3C
DCFG, DCTL, DSTS, IN_ENDPOINTS, OUT_ENDPOINTS, FIFOS = 0x800, 0x804, 0x808, 0x900, 0xB00, 0x1000
CONTROL, INTERRUPTS, SIZE, ROOM = 0x00, 0x08, 0x10, 0x18
RECEIVED, SUSPENDED, BUS_RESET, ENUMERATED, SENT = 1 << 4, 1 << 11, 1 << 12, 1 << 13, 1 << 18
ENDPOINT_ENABLED = 1 << 31
OUT_DATA, OUT_DONE, SETUP_DONE, SETUP_DATA = 2, 3, 4, 6
ENDPOINTS = range(4)
EXCEPTION = 16 + 67


class UsbCore(Peripheral):
    RESET: ClassVar = (
        dict.fromkeys((*range(0, 0xE04, 4), *range(FIFOS, 5 * FIFOS, FIFOS)), 0)
        | {GRSTCTL: 1 << 31, CID: 0x1200, DSTS: 3 << 1}
        | {IN_ENDPOINTS + 0x20 * n + ROOM: 16 for n in ENDPOINTS}
    )

    def __init__(self, chip: "Chip") -> None:
        super().__init__(chip, (AHB2ENR, 7))
        self._statuses: deque[int] = deque()
        self._words: deque[int] = deque()
        self._written = [bytearray() for _ in ENDPOINTS]

    def read(self, offset: int) -> int:
        if offset == GINTSTS:
            has_sent = any(self.registers[IN_ENDPOINTS + 0x20 * n + INTERRUPTS] for n in ENDPOINTS)
            return self.registers[GINTSTS] | RECEIVED * bool(self._statuses) | SENT * has_sent
        if offset in (GRXSTSR, GRXSTSP):
            return self._statuses[0] if offset == GRXSTSR else self._statuses.popleft()
        return self._words.popleft() if offset >= FIFOS else self.registers[offset]

    def write(self, offset: int, value: int) -> None:
        if offset >= FIFOS:
            self._written[offset // FIFOS - 1] += value.to_bytes(4, "little")
        elif offset == GINTSTS or (IN_ENDPOINTS <= offset < 0xD00 and offset & 0x1F == INTERRUPTS):
            self.registers[offset] &= ~value
        elif offset != GRSTCTL:
            super().write(offset, value)

    def wants_interrupt(self) -> bool:
        return bool(self.registers[GAHBCFG] & 1 and self.read(GINTSTS) & self.registers[GINTMSK])

    def signal(self, flags: int = 0) -> None:
        self.registers[GINTSTS] |= flags
        if self.wants_interrupt():
            self.chip.pend(EXCEPTION)

    def receive(self, endpoint: int, data: bytes, *, is_setup: bool = False) -> bool:
        """Takes a packet from the host, unless the endpoint is not ready for one."""
        control = OUT_ENDPOINTS + 0x20 * endpoint + CONTROL
        if not is_setup and not self.registers[control] & ENDPOINT_ENABLED:
            return False
        self.registers[control] &= ~ENDPOINT_ENABLED
        kind, done = (SETUP_DATA, SETUP_DONE) if is_setup else (OUT_DATA, OUT_DONE)
        self._statuses += (endpoint | len(data) << 4 | kind << 17, endpoint | done << 17)
        self._words += (int.from_bytes(data[n : n + 4], "little") for n in range(0, len(data), 4))
        self.signal()
        return True

    def transmit(self, endpoint: int) -> bytes | None:
        """Gives the host the endpoint's packet, if it has one."""
        base, written = IN_ENDPOINTS + 0x20 * endpoint, self._written[endpoint]
        size = field(self.registers[base + SIZE], 0, 19)
        if not self.registers[base + CONTROL] & ENDPOINT_ENABLED or len(written) < size:
            return None
        self._written[endpoint] = bytearray()
        self.registers[base + CONTROL] &= ~ENDPOINT_ENABLED
        self.registers[base + SIZE] = 0
        self.registers[base + INTERRUPTS] |= 1
        self.signal()
        return bytes(written[:size])


class UsbHost:
    """A computer that enumerates the device and uses it as a serial port."""

    ADDRESS = 9

    def __init__(self, chip: "Chip") -> None:
        self.chip, self.core = chip, chip.usb
        self.output = bytearray()
        require(chip.rcc.usb_hz() == 48 * MHZ, "USB's clock is not 48 MHz")
        pins = [chip.function("PA11"), chip.function("PA12")]
        require(pins == ["OTG_FS_DM", "OTG_FS_DP"], "USB's pins are not connected")
        require(not field(self.core.registers[DCTL], 1), "the device is not on the bus")
        for event in BUS_RESET, ENUMERATED:
            self.core.signal(event)
            chip.run_for(MS)
        self.request(0x00, 5, self.ADDRESS)
        require(field(self.core.registers[DCFG], 4, 7) == self.ADDRESS, "no address was set")
        self.device = self.descriptor(1)
        self.configuration = rest = self.descriptor(2)
        bulk = []
        while rest:
            if rest[1] == 5 and rest[3] == 2:
                bulk.append(rest[2])
            rest = rest[rest[0] :]
        self._out, self._in = (address & 0xF for address in sorted(bulk))
        self.request(0x00, 9, 1)

    def descriptor(self, kind: int, index: int = 0) -> bytes:
        return self.request(0x80, 6, kind << 8 | index, 0x409 if kind == 3 else 0, 255)

    def request(self, kind: int, code: int, value: int, index: int = 0, length: int = 0) -> bytes:
        self.core.receive(0, struct.pack("<BBHHH", kind, code, value, index, length), is_setup=True)
        reply = b""
        while True:
            self.chip.run_for(MS)
            packet = self.core.transmit(0)
            require(packet is not None, f"request {code} got no answer")
            reply += packet or b""
            if len(packet or b"") < 8:
                break
        self.chip.run_for(MS)
        if length:
            require(self.core.receive(0, b""), "the request's end was refused")
            self.chip.run_for(MS)
        return reply

    def set_open(self, is_open: bool) -> None:
        """Raises or drops DTR, as opening and closing the port does."""
        self.request(0x21, 0x22, int(is_open))

    def send(self, data: bytes) -> None:
        for start in range(0, len(data), 64):
            while not self.core.receive(self._out, data[start : start + 64]):
                self.chip.run_for(MS // 10)

    def collect(self) -> None:
        """Asks the device for output once."""
        packet = self.core.transmit(self._in) or b""
        require(len(packet) < 64, "a full packet does not end a transfer")
        self.output += packet
