# A device profile: what the supplier declares, and how the device is wired to the desk.
# Copy it, keep what you need, and try it with `stmbench check FILE`. Every key may be left out.
format: 1
name: Example device

# What the device is like. A case that needs something else is NOT_APPLICABLE.
options:
  # antenna_check: needed     # on-board, interface K: none, guaranteed (8a.1) or needed (8a.2)
  # needs_data: true          # STM: it asks for Specific NTC Data
  # data_view: true           # STM: it has values for the data view
  hides_failed_levels: true   # on-board: a failed STM is missing from the driver's list of levels

# The supplier's delays, by functional identity. Ts1 of 008 is not Ts1 of 010.
delays:
  "008":
    Ts1: 1.5 s                # from the version packet until STM-20
    Ts2: 1.5 s                # from a change of antenna until STM-20
    Ts3: 1500 ms              # from the version packet until STM-47

# For an on-board: the STMs that it has as installed, which the bench plays.
# The name is spelt as in the DMI's "... failed". Identity 008 needs a KER STM, and the cases 3c need four STMs.
stms:
  - {nid_stm: 20, name: NTC-A}
  - {nid_stm: 21, name: NTC-B}
  - {nid_stm: 8, name: NTC-K, ker: true}
  - {nid_stm: 22, name: NTC-C}
# dmi_configurations: [7a.1]  # those that it can take; all if left out

# For an STM: its NID_STM, and what to enter in place of its defaults, by NID_DATA.
# nid_stm: 20
# data_values: {1: "120", 2: P}

power_off: 1 s                # how long the power stays off before each execution
start_up: 60 s                # the longest time from power-on until the device is ready
latency: 0 ms                 # the longest that gateways and adapters hold a frame back, one way

# The channels to the device, so that the command line need not name them.
# desk:
#   link: tcp://127.0.0.1:5000
#   adaptor: tcp://127.0.0.1:6000

# Signals that the link does not carry, on modem lines or in CAN messages.
# wires:
#   power: {port: COM4, line: dtr}
#   emergency_brake: {port: COM4, line: cts, invert: true, debounce: 20 ms}
#   cab: {bus: "can:pcan/PCAN_USBBUS1?bitrate=250000", dbc: desk.dbc, can_signal: Desk.CabA, active: A}
