format: 1
id: 9e.1.0
title: An STM in HS follows the order to FA
purpose: The on-board orders an STM in Hot Standby to the Failure state. The STM must report that state.
origin: unisig
identity: "009"
edition: baseline-2
source: SUBSET-074-2, identity 009 (Baseline 2), test case 9e.1.0
include: [shared-stm.yaml]
notes:
  - where: Starting conditions
    printed: The STM is in HS, in its own level and mode SN.
    reading: A real on-board would order DA at once (SUBSET-035 10.3.2.4, A9). The bench holds that order back.
stm:
  requirements: ${requirements}
  start:
    stms: {X: {state: HS}}
    mode: SN
    level: NTC ${X}
    train_data: valid
  steps:
    - run: order to fail
  end: ${end conditions}
