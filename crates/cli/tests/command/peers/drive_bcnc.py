"""Drives a port with bCNC's own sender classes, as its window would, and prints what it saw.

usage: drive_bcnc.py PORT JOB
"""

import gettext
import importlib.util
import json
import sys
import time
from pathlib import Path

gettext.install("bCNC")
package = Path(importlib.util.find_spec("bCNC").origin).parent
sys.path += [str(package / folder) for folder in ("", "lib", "controllers")]
Utils = importlib.import_module("Utils")
Utils.loadConfiguration(systemOnly=True)
Sender = importlib.import_module("Sender").Sender
cnc = importlib.import_module("CNC")
seen = cnc.CNC.vars
received = []


class Headless(Sender):
    def disable(self):
        """The window greys its buttons here."""


def until(what, condition):
    deadline = time.monotonic() + 120
    while True:
        while not sender.log.empty():
            received.append(sender.log.get())
        if condition():
            return
        if time.monotonic() > deadline:
            sys.exit(f"no {what}: state {seen['state']}, log ends {received[-12:]}")
        time.sleep(0.01)


def position():
    return [seen["mx"], seen["my"], seen["mz"]]


def rest_at(what, condition):
    until(what, lambda: seen["state"] == "Idle" and condition())
    return position()


def drive(port, job):
    sender.open(port, 115200)
    until("alarm", lambda: seen["state"] == "Alarm")
    sender.home()
    homed = rest_at("homing", lambda: any(position()))

    sender.mcontrol.jog("X-60Y-50Z-10")
    jogged = rest_at("jog", lambda: position()[0] < homed[0] - 59)
    sender.sendGCode("G10L20P1X0Y0Z0")
    rest_at("work zero", lambda: seen["wcox"] == jogged[0])

    sender.gcode.load(job)
    sender.initRun()
    sender.gcode.compile(sender.queue)
    sender.queue.put((cnc.WAIT,))
    until("cutting", lambda: seen["state"] == "Run" and seen["wx"] > 10)
    sender.feedHold()
    until("hold", lambda: seen["state"] == "Hold:0")
    held = position()
    time.sleep(0.5)
    still = position() == held
    sender.resume()
    ended = rest_at("end", lambda: sender.queue.empty() and not sender.sio_wait)
    return {
        "version": seen["version"],
        "homed": homed,
        "jogged": jogged,
        "held": held,
        "still": still,
        "ended": ended,
        "errors": [text for kind, text in received if kind == Sender.MSG_ERROR],
    }


sender = Headless()
try:
    print(json.dumps(drive(*sys.argv[1:])))
finally:
    sender.thread = None
