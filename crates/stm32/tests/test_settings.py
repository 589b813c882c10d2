"""Settings in flash."""

import random
from pathlib import Path

import pytest
import unicorn

from model.cpu import SETTINGS_BYTES
from model.image import FLASH_START, boards
from model.peripheral import MS
from model.rig import Rig

FROZEN = Path(__file__).with_name("settings-v1.hex")


def fill_the_log(rig):
    """Stores $100 repeatedly. Returns the last value that took no erase, and the flash then."""
    for value in range(1, 200):
        before, flash = bytes(rig.chip.flash.settings), rig.chip.flash
        flash.operations.clear()
        rig.do(f"$100={value}")
        if any(operation.is_erase for operation in flash.operations):
            return value - 1, before
    raise AssertionError("no sector was ever erased")


@pytest.fixture(scope="module")
def full_log():
    board = boards()["nucleo-f411re"]
    return board, *fill_the_log(Rig(board))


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
    writer.do("$100=999")
    operations = writer.chip.flash.operations
    assert any(operation.is_erase for operation in operations)

    flash, seeded, found = bytearray(settings), random.Random(1), []
    for index, operation in enumerate(operations):
        span = slice(operation.offset, operation.offset + len(operation.after))
        # Cut just before the operation, and in the middle, when only some bits have changed.
        noise = seeded.randbytes(len(operation.after))
        pairs = zip(operation.before, operation.after, noise, strict=True)
        torn = bytes(before & ~mask | after & mask for before, after, mask in pairs)
        for contents in {operation.before: None, torn: None}:
            flash[span] = contents
            rig = Rig(board, bytes(flash))
            assert len(rig.greeting) == 1, index
            found.append(rig.setting(100))
            if operation.is_erase or index % 40 == 0:
                rig.do("$100=5")
                rig.restart()
                assert rig.setting(100) == 5, index
        flash[span] = operation.after
    assert Rig(board, bytes(flash)).setting(100) == 999
    assert set(found) <= {old, 999}


def test_bytes_and_buttons_are_not_lost_during_an_erase(full_log):
    board, _, settings = full_log
    rig = Rig(board, settings)
    flash = rig.chip.flash

    def check_fetch(_engine, _access, address, *_):
        assert not rig.chip.cpu.counters.flash_is_busy, f"{address:#x} was read from busy flash"

    engine = rig.chip.cpu.engine
    engine.hook_add(unicorn.UC_HOOK_MEM_READ, check_fetch, None, FLASH_START, FLASH_START + 2**20)
    engine.ctl_flush_tb()
    rig.uart.send(b"$100=250\n" + b"G91\n" * 125)
    rig.wait_until(lambda: any(operation.is_erase for operation in flash.operations))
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


def test_a_failed_write_is_reported():
    assert Rig(boards()["f407"], broken="flash").ask("$100=80") == ["error:7"]
