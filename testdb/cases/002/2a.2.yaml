format: 1
id: 2a.2
title: An STM that goes from PO to CS by itself is ordered to FA
purpose: >-
  In FS an STM connects in PO and then reports CS without an order, at each safety level. The on-board must order it
  to FA.
origin: unisig
identity: "002"
source: SUBSET-074-2-2 3.1.0, test case 2a.2, page 17
include: [shared.yaml]
values:
  mode: FS
onboard:
  requirements:
    - SUBSET-035 5.3.1.1 a (FS)
    - SUBSET-035 6.2.1.1
    - SUBSET-035 6.3.1.3
    - SUBSET-035 6.4.1.1
    - SUBSET-035 7.1.2.2 b
    - SUBSET-035 10.3.2.2 (B16)
    - SUBSET-035 10.3.2.4 (B16)
    - SUBSET-035 10.3.3.7
    - SUBSET-035 16.2.1.2
  variants:
    - - {name: SL 4, values: {safety level: 4}}
      - {name: SL 2, values: {safety level: 2}}
      - {name: SL 0, values: {safety level: 0}}
  provokes: [state-transition]
  notes:
    - ${note on the bus}
    - where: Step 1
      printed: Its outputs are not relevant, and step 2 comes 1 s later.
      reading: The version is awaited, since the STM may send nothing before it (SUBSET-035 7.1.2.3).
  start:
    stms: {X: {state: NP, safety_level: "${safety level}"}}
    mode: ${mode}
    level: L1
  steps:
    - step: 1
      text: STM X connects to the STM Control Function
      do: [connect: control, send: opening in PO]
      expect:
        - ${version answered}
        - ${control route}
    - step: 2
      text: STM X reports CS without an order
      at: max(T0 + 1s, Tversion)
      do: [send: CS report]
      expect:
        - {message: FA order, within: Ts2, text: The on-board orders it to FA, clause: SUBSET-035 10.3.2.4 (B16)}
  end:
    stms: {X: FA}
    mode: ${mode}
    bench: {Further connections: not established, NTC isolation: not isolated}
