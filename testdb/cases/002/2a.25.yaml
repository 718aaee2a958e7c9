format: 1
id: 2a.25
title: An STM that first connects in CS is ordered to FA
purpose: >-
  In FS an STM that has not been connected before opens STM Control with the state CS, at each safety level. The
  on-board must order it to FA.
origin: unisig
identity: "002"
source: SUBSET-074-2-2 3.1.0, test case 2a.25, page 165
include: [shared.yaml]
values:
  mode: FS
messages:
  1: {packets: [STM-1: {N_VERMAJOR: 4, N_VERMINOR: 0}, STM-15: {NID_STMSTATE: CS}]}
onboard:
  requirements:
    - SUBSET-035 5.3.1.1 a (FS)
    - SUBSET-035 6.2.1.1
    - SUBSET-035 6.3.1.3
    - SUBSET-035 6.4.1.1
    - SUBSET-035 7.1.2.2 b
    - SUBSET-035 10.3.2.2 (B16)
    - SUBSET-035 10.3.2.4 (B16)
    - SUBSET-035 16.2.1.2
  variants:
    - - {name: SL 4, values: {safety level: 4}}
      - {name: SL 2, values: {safety level: 2}}
      - {name: SL 0, values: {safety level: 0}}
  provokes: [state-transition]
  notes:
    - ${note on the bus}
  start:
    stms: {X: {state: NP, safety_level: "${safety level}"}}
    mode: ${mode}
    level: L1
  steps:
    - step: 1
      text: STM X connects to the STM Control Function and reports CS
      do: [connect: control, send: 1]
      expect:
        - {message: FA order, text: The on-board orders it to FA, clause: SUBSET-035 10.3.2.4 (B16)}
        - route: control
          safety_level: ${safety level}
          text: It answers from address 2, at SL ${safety level}
          clause: SUBSET-035 6.2.1.1, 6.4.1.1
  end:
    stms: {X: FA}
    mode: ${mode}
    bench: {Further connections: not established, NTC isolation: not isolated}
