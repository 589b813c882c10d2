"""The USB serial port, against a model of the USB core."""

import pytest

from model.image import boards
from model.peripheral import MS
from model.rig import Rig
from model.usb import BUS_RESET, ENUMERATED, SUSPENDED, UsbHost


@pytest.fixture(
    params=[board for board in boards().values() if board.has_usb], ids=lambda b: b.name
)
def rig(request):
    return Rig(request.param)


def read_until(rig, host, ending):
    rig.wait_until(lambda: host.collect() or host.output.endswith(ending))
    lines, host.output[:] = host.output.decode().split(), b""
    return lines


def open_port(rig):
    host = UsbHost(rig.chip)
    host.set_open(True)
    assert read_until(rig, host, b"help]\r\n")[:2] == ["Grbl", "1.1h"]
    return host


def test_it_enumerates_as_a_serial_port(rig):
    host = UsbHost(rig.chip)
    assert (host.device[4], host.device[8:12].hex()) == (2, "83044057")
    assert len(host.configuration) == int.from_bytes(host.configuration[2:4], "little")
    names = [host.descriptor(3, index)[2:].decode("utf-16-le") for index in host.device[15:17]]
    assert names == ["Detent CNC controller", "04030201080706050C0B0A09"]


def test_a_job_runs_over_usb_and_nothing_leaks_to_the_uart(rig):
    host = open_port(rig)
    host.send(b"$120=2000\nG91\n" + b"G0X0.02\n" * 50 + b"G4P0\n")
    assert read_until(rig, host, b"ok\r\n" * 53) == ["ok"] * 53
    assert rig.position["X"] == 250
    host.send(b"$$\n")
    listing = read_until(rig, host, b"ok\r\n")
    assert rig.read() == []
    assert listing == rig.ask("$$")


def test_a_reset_gets_past_a_full_receive_ring(rig):
    host = open_port(rig)
    host.send(b"G4P60\n" + b"G90\n" * 400 + b"\x18")
    said = read_until(rig, host, b"unlock]\r\n")
    assert said.index("ALARM:51") < said.index("Grbl")


def test_a_host_that_closes_the_port_does_not_stall_the_controller(rig):
    host = open_port(rig)
    host.send(b"$+\n" * 3 + b"M8\n")
    rig.wait(20 * MS)
    assert not rig.is_high("Flood coolant")
    host.set_open(False)
    rig.wait_until(lambda: rig.is_high("Flood coolant"))


GONE = pytest.mark.parametrize(
    "event", [SUSPENDED, BUS_RESET | ENUMERATED], ids=["unplugged", "reset"]
)


@GONE
def test_a_host_that_goes_away_in_mid_job_stops_the_machine(rig, event):
    open_port(rig).send(b"$120=500\nM3S1000G1X100F500\n")
    rig.wait_until(lambda: rig.position["X"] > 3)
    rig.chip.usb.signal(event)
    assert "ALARM:51" in rig.read_until("[MSG:Reset")
    assert rig.duty() == 0 and rig.position["X"] < 100


@GONE
def test_a_host_that_goes_away_with_output_unread_does_not_stall_the_controller(rig, event):
    open_port(rig).send(b"$+\n" * 3 + b"M8\n")
    rig.wait(20 * MS)
    rig.chip.usb.signal(event)
    assert "ALARM:51" in rig.read_until("[MSG:Reset")
    assert rig.status().startswith("<Alarm|") and not rig.is_high("Flood coolant")


@GONE
def test_a_host_that_goes_away_at_rest_raises_no_alarm(rig, event):
    open_port(rig)
    rig.chip.usb.signal(event)
    rig.wait(MS)
    assert rig.status().startswith("<Idle|")
