"""Runs a release image, unmodified, in Unicorn against a model of the chip's peripherals.

`cpu` is the processor, `chip` adds time and interrupts, and each peripheral has a module. `rig`
wires a chip to a machine and a serial port, and is what the tests use. The model is strict: a
register that it does not know, or a use that the reference manual forbids, raises `ModelError`.
"""
