# What the project's own cases have in common. They are not UNISIG's, and no part of SUBSET-074.
#
# Where SUBSET-035 sets no time, an output has 5 s, and a time-out may end up to 5 s late.
format: 1
messages:
  order to CO: {packets: [STM-14: {NID_STMSTATEORDER: CO}]}
  order to CS: {packets: [STM-14: {NID_STMSTATEORDER: U-CS}]}
  conditional order to CS: {packets: [STM-14: {NID_STMSTATEORDER: C-CS}]}
  order to HS: {packets: [STM-14: {NID_STMSTATEORDER: HS}]}
  order to DA: {packets: [STM-14: {NID_STMSTATEORDER: DA}]}
  order to FA: {packets: [STM-14: {NID_STMSTATEORDER: FA}]}
  report of CO: {via: control, packets: [STM-15: {NID_STMSTATE: CO}]}
  report of CS: {via: control, packets: [STM-15: {NID_STMSTATE: CS}]}
  report of HS: {via: control, packets: [STM-15: {NID_STMSTATE: HS}]}
  report of DA: {via: control, packets: [STM-15: {NID_STMSTATE: DA}]}
  report of FA: {via: control, packets: [STM-15: {NID_STMSTATE: FA}]}
  opening in PO: {packets: [STM-1: {N_VERMAJOR: 4, N_VERMINOR: 0}, STM-15: {NID_STMSTATE: PO}]}
  opening in CS: {packets: [STM-1: {N_VERMAJOR: 4, N_VERMINOR: 0}, STM-15: {NID_STMSTATE: CS}]}
  opening in DA: {packets: [STM-1: {N_VERMAJOR: 4, N_VERMINOR: 0}, STM-15: {NID_STMSTATE: DA}]}
  version: {packets: [STM-1: {N_VERMAJOR: 4}]}
  national trip: {packets: [STM-15: {NID_STMSTATE: DA}, STM-18: {}]}
balises:
  border to level NTC X:
    - header: {M_MCOUNT: 255}
      packets:
        - Packet 41: {Q_DIR: 1, Q_SCALE: 1, D_LEVELTR: 32767, M_LEVELTR: NTC, NID_NTC: "${X}", L_ACKLEVELTR: 0}
    - header: {M_MCOUNT: 255}
  border to level 0:
    - header: {M_MCOUNT: 255}
      packets:
        - Packet 41: {Q_DIR: 1, Q_SCALE: 1, D_LEVELTR: 32767, M_LEVELTR: L0, L_ACKLEVELTR: 0}
    - header: {M_MCOUNT: 255}
values:
  no brake: {emergency_brake: false, service_brake: false}
  failure shown:
    signal: dmi_texts
    becomes: {contains: [text: "${X.name} failed"]}
    for: 6s
    text: The DMI shows "${X.name} failed", and keeps it while it is not acknowledged
    clause: SUBSET-035 10.14.1.1
