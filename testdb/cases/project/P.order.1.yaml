format: 1
id: P.order.1
title: No state outlasts a loss of power
origin: project
source: STM Bench's own case, written from SUBSET-035 3.2.0. It is not UNISIG's
include: [shared.yaml]
purpose: >-
  An on-board that has been without power holds every STM to be in NP, so it must fail one that connects in CS. An STM
  that has been without power starts in PO. The standard sets no time, so a device has 60 s to start and 5 s to answer.
messages:
  report of PO: {via: control, packets: [STM-15: {NID_STMSTATE: PO}]}
onboard:
  requirements: [SUBSET-035 10.3.2.3, SUBSET-035 10.3.2.4]
  provokes: [state-transition]
  start:
    stms: {X: {state: CS}}
  steps:
    - {step: 1, text: The on-board is switched off, do: [{signal: power, value: false}]}
    - {step: 2, text: It is switched on again, at: T0 + 5s, name: T1, do: [{signal: power, value: true}]}
    - step: 3
      text: STM X connects and reports CS
      at: T1 + 60s
      do: [connect: control, send: opening in CS]
      expect:
        - {message: order to FA, text: The on-board orders STM X to FA, clause: SUBSET-035 10.3.2.4 (A15 and B16)}
stm:
  requirements: [SUBSET-035 8.2.1.1, SUBSET-035 9.2.1.2]
  start:
    stms: {X: {state: DA}}
    mode: SN
    level: NTC ${X}
  steps:
    - {step: 1, text: The STM is switched off, do: [{signal: power, value: false}]}
    - step: 2
      text: It is switched on again
      at: T0 + 5s
      do: [{signal: power, value: true}]
      expect:
        - {message: report of PO, within: 60s, text: The STM reports PO, clause: SUBSET-035 9.2.1.2 (15 and 1)}
