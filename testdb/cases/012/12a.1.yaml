format: 1
id: 12a.1
title: The ETCS override is told to connected and connecting STMs
purpose: >-
  The driver selects the override at standstill in level 1. The on-board must tell the connected STM, and also one that
  connects meanwhile. When the time for the override is up, it must tell both.
origin: unisig
identity: "012"
source: SUBSET-074-2-12 3.1.0, test case 12a.1, page 9
include: [shared.yaml]
messages:
  opening: {packets: [STM-1: {N_VERMAJOR: 4, N_VERMINOR: 0}, STM-15: {NID_STMSTATE: PO}]}
  version: {packets: [STM-1: {N_VERMAJOR: 4, N_VERMINOR: 0}]}
  status: {packets: [STM-5: {M_LEVEL: L1, M_MODESTM: "${mode after}"}]}
values:
  mode after: SR
  mode told:
    message: SR in level 1
    stm: Y
    within: Ts2
    text: The on-board reports SR to STM Y
    clause: SUBSET-035 10.5.1.1 a, SUBSET-026 5.8.3.1 a
onboard:
  requirements:
    - SUBSET-035 10.10.2.3 a, b
  variants:
    - - {name: in FS, values: {mode: FS}}
      - {name: in LS, values: {mode: LS}}
      - {name: in OS, values: {mode: OS}}
      - {name: in PT, values: {mode: PT}}
      - name: in SH
        values:
          mode: SH
          mode after: SH
          mode told: {signal: dmi_status, stays: {mode: SH}, text: The mode stays SH, clause: SUBSET-026 5.8.3.1 b}
  margins:
    - {length: "${T_NVOVTRP} - Ts1 - max(Ts1, Ts2, Ts3)", why: STM X must have its answers while the override lasts}
  notes:
    - ${note on the national values}
  start:
    stms: {X: {state: NP}, Y: {state: CS}}
    mode: ${mode}
    level: L1
    signals: {train_commands: "${switch closed}"}
  steps:
    - step: P1
      text: The train passes a group with national values for the override
      do: [balises: national values]
    - step: 1
      text: The driver selects the override
      at: T0 + 2s
      name: Tcase
      do: [press: override, press: eoa]
      expect:
        - message: override active
          stm: Y
          within: Ts1
          text: STM Y is told that the override is active
          clause: SUBSET-035 10.10.2.3 a
        - ${mode told}
    - step: 2
      text: STM X is switched on and connects
      at: Tcase + Ts1
      do: [connect: control, {send: opening, via: control}]
      expect:
        - message: version
          via: control
          within: Ts3
          text: The on-board answers with its version
          clause: SUBSET-035 7.1.2.2
        - {message: status, within: Ts2, text: "It reports ${mode after} to STM X", clause: SUBSET-035 10.5.1.1 b}
        - message: override active
          within: Ts1
          text: STM X is told that the override is active
          clause: SUBSET-035 10.10.2.3 b
    - step: 3
      text: The time for the override runs out
      at: Tcase
      expect:
        - message: override over
          not_before: ${T_NVOVTRP}
          within: ${T_NVOVTRP} + Ts1
          text: STM X is told that the override is over
          clause: SUBSET-035 10.10.2.3 a
        - message: override over
          stm: Y
          not_before: ${T_NVOVTRP}
          within: ${T_NVOVTRP} + Ts1
          text: STM Y is told that the override is over
          clause: SUBSET-035 10.10.2.3 a
  end:
    stms: {X: PO, Y: CS}
    mode: ${mode after}
    level: unchanged
    signals: {train_data: unchanged, train_commands: "${switch closed}"}
    bench: ${the train}
