"""Settings in flash."""

import random
from pathlib import Path

import pytest
import unicorn

from model.cpu import SETTINGS_BYTES
from model.image import FLASH_START, boards
from model.peripheral import MS
from model.rig import Rig
from model.uart import BREAK

FROZEN = Path(__file__).with_name("settings-v1.hex")


def store(rig, value):
    """Stores a number in a startup line, so that the greeting shows it."""
    rig.do(f"$N0=F{value}")


def stored(rig):
    _, line = rig.greeting
    return int(line.removeprefix(">F").removesuffix(":ok"))


@pytest.fixture(scope="module")
def full_log():
    """A board, its stored number, and its flash, which has no room for another record."""
    rig = Rig(boards()["nucleo-f411re"])
    for value in range(100, 300):
        before = bytes(rig.chip.flash.settings)
        store(rig, value)
        if any(operation.is_erase for operation in rig.chip.flash.operations):
            return rig.board, value - 1, before
    raise AssertionError("no sector was ever erased")


def test_settings_offsets_and_startup_lines_survive_a_restart(rig):
    rig.do("$100=80.5", "$401=100", "G10L2P2X12.5", "$N0=G55")
    assert rig.chip.flash.is_locked()
    rig.restart()
    assert ">G55:ok" in rig.greeting
    assert (rig.setting(100), rig.setting(401)) == (80.5, 100)
    assert "[G55:12.500,0.000,0.000]" in rig.ask("$#")


def test_flash_written_by_the_first_release_still_loads(board):
    settings = bytes.fromhex(FROZEN.read_text()).ljust(SETTINGS_BYTES, b"\xff")
    rig = Rig(board, settings)
    assert ">G55:ok" in rig.greeting
    assert (rig.setting(100), rig.setting(401)) == (80.5, 100)
    assert "[G55:12.500,0.000,0.000]" in rig.ask("$#")


def test_a_power_cut_at_any_flash_operation_leaves_the_old_value_or_the_new(full_log):
    board, old, settings = full_log
    writer = Rig(board, settings)
    store(writer, 999)
    operations = writer.chip.flash.operations
    assert any(operation.is_erase for operation in operations)

    flash, seeded = bytearray(settings), random.Random(1)
    for index, operation in enumerate(operations):
        span = slice(operation.offset, operation.offset + len(operation.after))
        # Cut just before each operation. Cut inside some too, with only some of the bits changed:
        # those that erase, those that begin or end a run of words, and a sample of the others.
        cuts = [operation.before]
        neighbours = operations[max(index - 2, 0) : index + 3]
        is_special = neighbours[-1].offset - neighbours[0].offset != 16
        for _ in range(8 if operation.is_erase else is_special or index % 16 == 0):
            noise = seeded.randbytes(len(operation.after))
            bits = zip(operation.before, operation.after, noise, strict=True)
            cuts.append(bytes(before & ~mask | after & mask for before, after, mask in bits))
        for contents in cuts:
            flash[span] = contents
            rig = Rig(board, bytes(flash))
            assert stored(rig) in (old, 999), index
            if is_special or index % 64 == 0:
                store(rig, 5)
                rig.restart()
                assert stored(rig) == 5, index
        flash[span] = operation.after
    assert stored(Rig(board, bytes(flash))) == 999


def start_an_erase(full_log, then=b""):
    """A board that is erasing a sector, and fails the test if it reads flash meanwhile."""
    board, _, settings = full_log
    rig = Rig(board, settings)

    def check_fetch(_engine, _access, address, *_):
        assert not rig.chip.cpu.counters.flash_is_busy, f"{address:#x} was read from busy flash"

    engine = rig.chip.cpu.engine
    engine.hook_add(unicorn.UC_HOOK_MEM_READ, check_fetch, None, FLASH_START, FLASH_START + 2**20)
    engine.ctl_flush_tb()
    rig.uart.send(b"$100=200\n" + then)
    rig.wait_until(lambda: any(operation.is_erase for operation in rig.chip.flash.operations))
    return rig


def test_a_byte_garbled_during_an_erase_is_noticed(full_log):
    rig = start_an_erase(full_log)
    rig.uart.send([*b"G0X1", BREAK | ord("."), *b"5\n"])
    assert "ALARM:51" in rig.read_until("[MSG") and rig.steps == []


def test_bytes_and_buttons_are_not_lost_during_an_erase(full_log):
    rig = start_an_erase(full_log, then=b"G91\n" * 125)
    flash = rig.chip.flash
    rig.uart.send(b"G90\n" * 125)
    rig.press("Feed hold")
    assert flash.operations[-1].is_erase and rig.chip.cpu.counters.flash_is_busy
    assert rig.read_until("ok", "error", count=251) == ["ok"] * 251
    assert rig.uart.lost_bytes == 0
    assert rig.status().startswith("<Hold")


def test_a_setting_waits_for_the_last_pulse(nucleo):
    nucleo.do("$0=200", "$120=2000", "G0X0.1", "G10L2P1X1")
    nucleo.wait(MS)
    assert nucleo.position["X"] == 25
    assert max(nucleo.highs("X step")) < MS * 0.21


@pytest.mark.parametrize("filling", ["zeros", "noise"])
def test_sectors_left_by_other_firmware_give_defaults_and_then_work(filling):
    noise = random.Random(2).randbytes(SETTINGS_BYTES)
    rig = Rig(boards()["f407"], noise if filling == "noise" else bytes(SETTINGS_BYTES))
    assert rig.setting(100) == 250
    rig.do("$100=80")
    rig.restart()
    assert (len(rig.greeting), rig.setting(100)) == (1, 80)


def test_lost_settings_lock_the_machine_and_every_banner_says_so_until_one_is_stored():
    rig = Rig(boards()["f407"], random.Random(2).randbytes(SETTINGS_BYTES))

    def greeting_after_reset():
        rig.uart.send(b"\x18")
        return " ".join(rig.read_until("[MSG:'$H'"))

    assert "error:7" in rig.greeting and rig.ask("G0X1") == ["error:9"]
    assert "settings were unreadable" in greeting_after_reset()
    rig.do("$100=80")
    assert "settings" not in greeting_after_reset()


def test_a_failed_write_is_reported():
    assert Rig(boards()["f407"], broken="flash").ask("$100=80") == ["error:7"]
