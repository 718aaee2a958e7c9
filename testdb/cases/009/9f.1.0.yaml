format: 1
id: 9f.1.0
title: An STM in DA follows the order to FA
purpose: The on-board orders an STM in Data Available to the Failure state. The STM must report that state.
origin: unisig
identity: "009"
edition: baseline-2
source: SUBSET-074-2, identity 009 (Baseline 2), test case 9f.1.0
include: [shared-stm.yaml]
stm:
  requirements: ${requirements}
  start:
    stms: {X: {state: DA}}
    mode: SN
    level: NTC ${X}
    train_data: valid
  steps:
    - run: order to fail
  end: ${end conditions}
