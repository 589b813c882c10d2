"""The F407 image in QEMU, whose interrupts and timers owe nothing to our model."""

import re
import subprocess
from threading import Timer

from model.image import boards

PATIENCE_S = 120


def test_the_image_boots_and_makes_250_pulses_for_a_millimetre(tmp_path):
    board, log = boards()["f407"], tmp_path / "unimplemented.log"
    # QEMU has no GPIO, but logs writes to it. Tying its clock to instructions, rather than to this
    # computer's, makes the run independent of load.
    command = ["qemu-system-arm", "-machine", "netduinoplus2", "-kernel", board.elf]
    command += ["-display", "none", "-monitor", "none", "-serial", "stdio"]
    command += ["-icount", "shift=0", "-d", "unimp", "-D", log]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE) as qemu:
        deadline = Timer(PATIENCE_S, qemu.kill)
        deadline.start()

        def ask(text, ending):
            qemu.stdin.write(text)
            qemu.stdin.flush()
            lines = []
            while not lines or not lines[-1].startswith(ending):
                line = qemu.stdout.readline()
                assert line, f"QEMU ended after {lines}"
                lines += [line.decode().strip()] if line.strip() else []
            return lines

        try:
            assert ask(b"", "Grbl") == ["Grbl 1.1h ['$' for help]"]
            assert ask(b"G1 X1 F100\n", ("ok", "error"))[-1] == "ok"
            assert ask(b"G4 P0\n", ("ok", "error")) == ["ok"]
            assert ask(b"?", "<")[-1].startswith("<Idle|MPos:1.000,0.000,0.000|")
        finally:
            deadline.cancel()
            qemu.kill()

    _, port, *number = board.pins["X step"]
    bit, is_high, pulses = 1 << int("".join(number)), False, 0
    write = rf"GPIO{port}: unimplemented device write \(size 4, offset 0x0*18, value (0x\w+)\)"
    for value in (int(text, 16) for text in re.findall(write, log.read_text())):
        pulses += bool(value & bit) and not is_high
        is_high = bool(value & bit) or (is_high and not value >> 16 & bit)
    assert (pulses, is_high) == (250, False)
