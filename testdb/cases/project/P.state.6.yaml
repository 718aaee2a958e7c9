format: 1
id: P.state.6
title: An STM reports a new state on every connection
origin: project
source: STM Bench's own case, written from SUBSET-035 3.2.0. It is not UNISIG's
include: [shared.yaml]
purpose: >-
  The BIU Function must learn by itself that the STM is in DA. The report to the STM Control Function has the 5 s of
  the standard, which sets no time for the other. That one has 5 s more.
stm:
  requirements: [SUBSET-035 9.3.1.4]
  start:
    stms: {X: {state: HS, connections: [biu]}}
    mode: SN
    level: NTC ${X}
  steps:
    - step: 1
      text: The on-board orders the STM to DA
      do: [send: order to DA]
      expect:
        - {message: report of DA, text: The STM reports DA to STM Control, clause: SUBSET-035 9.3.1.4 c}
        - {message: report of DA, via: biu, within: 10s, text: It reports DA to the BIU, clause: SUBSET-035 9.3.1.4 c}
