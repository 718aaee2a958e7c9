"""The layers under the application messages: PROFIBUS FDL, the Safe Link Layer and the Safe Time Layer (docs/bus.md).

The modules are used qualified: `fdl.decode`, `sll.encode`, `stl.Sync`. Decoders take any bytes and never raise.
Encoders take any value that fits its field, so that a test can send a wrong telegram on purpose.
"""
