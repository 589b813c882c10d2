"""Switches, buttons, spindle and coolant."""

import pytest

from model.peripheral import MS


def test_each_input_shows_in_the_status_report(rig):
    rig.do("$409=4", "$133=360")
    letters = {f"{axis} limit": axis for axis in "XYZA"}
    letters |= {"Probe": "P", "Feed hold": "H", "Cycle start": "S", "Safety door": "D"}
    for signal, letter in (letters | {"Abort": "R"}).items():
        if signal not in rig.board.pins:
            continue
        rig.set_input(signal, True)
        rig.wait(10 * MS)
        assert f"|Pn:{letter}" in rig.status().replace(">", "|"), signal
        rig.set_input(signal, False)


def test_a_limit_switch_stops_the_motors_and_the_spindle_at_once(quick):
    rig = quick
    rig.switches["Y limit"] = lambda position: position["Y"] >= 300
    rig.do("$21=1", "M3S1000", "M8", "G0Y10")
    assert "ALARM:1" in rig.read_until("ALARM")
    rig.wait(20 * MS)
    assert 300 <= rig.position["Y"] <= 302
    assert (rig.duty(), rig.is_high("Spindle on"), rig.is_high("Flood coolant")) == (
        0,
        False,
        False,
    )


def test_homing_finds_each_switch_and_pulls_off(quick):
    rig = quick
    for axis, steps in ("X", 150), ("Y", 90), ("Z", 60):
        rig.switches[f"{axis} limit"] = lambda position, a=axis, s=steps: position[a] >= s
    rig.do("$22=1", "$24=200", "$25=1000", "$26=5", "$27=0.1", "$H")
    assert rig.position == {"X": 125, "Y": 65, "Z": 35, "A": 0}
    assert rig.steps[0].axis == "Z"
    assert rig.status().startswith("<Idle|MPos:-0.100,-0.100,-0.100|")


def test_the_probe_is_latched_on_the_step_that_touched(quick):
    quick.switches["Probe"] = lambda position: position["Z"] <= -100
    assert quick.ask("G38.2Z-5F1200") == ["[PRB:0.000,0.000,-0.400:1]", "ok"]
    assert quick.position["Z"] < -100


def test_the_buttons_hold_resume_and_abort(nucleo):
    rig = nucleo
    rig.do("$120=2000", "G1X50F300")
    rig.wait(30 * MS)
    rig.press("Feed hold")
    rig.wait(60 * MS)
    assert rig.status().startswith("<Hold:0|")
    held_at = rig.position["X"]
    rig.press("Cycle start")
    rig.wait_until(lambda: rig.position["X"] > held_at + 10)
    rig.press("Abort")
    assert "ALARM:3" in rig.read_until("Grbl")


def test_the_pwm_follows_the_spindle_speed(rig):
    assert rig.chip.pwm.frequency_hz() == pytest.approx(1000, rel=0.001)
    for speed, duty in (250, 0.25), (600, 0.6):
        rig.do(f"M3S{speed}")
        assert rig.duty() == pytest.approx(duty, abs=0.004)
    rig.do("M4S1000")
    assert (rig.duty(), rig.is_high("Spindle on"), rig.is_high("Spindle reverse")) == (1, 1, 1)
    rig.do("M5")
    assert (rig.duty(), rig.is_high("Spindle on")) == (0, False)


def test_the_coolant_pins_follow_their_codes(rig):
    for code, levels in ("M7", (False, True)), ("M8", (True, True)), ("M9", (False, False)):
        rig.do(code)
        assert (rig.is_high("Flood coolant"), rig.is_high("Mist coolant")) == levels


def test_a_lasers_power_follows_its_speed(nucleo):
    nucleo.do("$32=1", "$120=100", "M4S1000", "G1X1F300")
    duties = []
    for _ in range(300):
        nucleo.wait(MS)
        duties.append(nucleo.duty())
    rise = duties[: duties.index(1.0)]
    assert rise == sorted(rise) and len(set(rise)) > 30
    assert duties[0] == duties[-1] == 0
