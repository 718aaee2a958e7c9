# A profile of format 1. Every later release must read it: do not edit it.
format: 1
name: Prüfstand 7.10
options: {needs_data: no, antenna_check: needed}
delays:
  010:
    Ts1: 1,5 s
  8:
    Ts1: 250 ms
stms:
  - {nid_stm: 09, name: NO}
  - {nid_stm: 8, name: KVB, ker: yes}
nid_stm: 9
data_values: {1: 0070}
power_off: 2 s
wires:
  emergency_brake: {port: COM4, line: cts, invert: true, debounce: 20 ms}
  isolation: {port: COM4, line: rts, active: [9]}
