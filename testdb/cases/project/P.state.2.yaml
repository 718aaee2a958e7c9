format: 1
id: P.state.2
title: An STM that requests CO before it has told its data need is ordered to FA
origin: project
source: STM Bench's own case, written from SUBSET-035 3.2.0. It is not UNISIG's
include: [shared.yaml]
purpose: >-
  The on-board must fail the STM. The request also meets condition A2, and the order table ranks neither condition
  above the other, so an order to CO may come first (SUBSET-035 10.3.2.6, 10.3.3.1). The standard sets no time, so
  each output has 5 s.
messages:
  status: {packets: [STM-5: {}]}
  request for CO: {packets: [STM-15: {NID_STMSTATE: PO}, STM-13: {NID_STMSTATEREQUEST: CO}]}
onboard:
  requirements: [SUBSET-035 8.2.1.4, SUBSET-035 10.3.2.4]
  provokes: [data-need-missing]
  start:
    stms: {X: {state: NP}}
  steps:
    - step: 1
      text: STM X connects to the STM Control Function
      do: [connect: control, send: opening in PO]
      expect:
        - {message: status, text: The on-board sends its mode and level, clause: SUBSET-035 10.5.1.1 b}
    - step: 2
      text: STM X requests CO, once the on-board has had the time for all that a new connection is owed
      at: T0 + 8s
      do: [send: request for CO]
      expect:
        - message: order to FA
          tolerates: order to CO
          text: The on-board orders STM X to FA
          clause: SUBSET-035 10.3.2.4 (L16)
  end: {stms: {X: FA}, clause: SUBSET-035 10.3.2.3}
