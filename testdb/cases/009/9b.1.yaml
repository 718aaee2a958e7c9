format: 1
id: 9b.1
title: The active STM follows the order to FA
purpose: >-
  The on-board orders an STM in DA to the Failure state. The STM must report that state.
origin: unisig
identity: "009"
source: SUBSET-074-2-9 3.1.0, test case 9b.1, page 17
include: [shared-3.1.0.yaml]
notes:
  - where: Message-1
    printed: The variable of STM-14 is NID_STMSTATE.
    reading: It is NID_STMSTATEORDER (SUBSET-058 7.2.7). FA is 8 in both.
stm:
  requirements:
    - SUBSET-035 9.2.1.1 (DA to FA)
    - SUBSET-035 9.2.1.2 (16)
  start:
    stms: {X: {state: DA}}
    mode: SN
    level: NTC ${X}
  steps:
    - step: 1
      text: The on-board orders the STM to FA, and the STM reports that state
      do:
        - send: order to FA
      expect:
        - message: report of FA
          within: 10s
          text: The STM reports FA
          clause: SUBSET-035 9.2.1.2 (16)
  end:
    stms: {X: FA}
    mode: unchanged
    level: unchanged
    bench: {NTC isolation: unchanged}
