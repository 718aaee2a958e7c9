format: 1
id: 9c.1.0
title: An STM in DE follows the order to FA
purpose: The on-board orders an STM in Data Entry to the Failure state. The STM must report that state.
origin: unisig
identity: "009"
edition: baseline-2
source: SUBSET-074-2, identity 009 (Baseline 2), test case 9c.1.0
include: [shared-stm.yaml]
notes:
  - where: Comments and constraints
    printed: None.
    reading: Only an STM that needs Specific NTC Data asks for DE, so the case applies to no other.
stm:
  requirements: ${requirements}
  applies: {needs_data: true}
  start:
    stms: {X: {state: DE}}
    mode: SN
    level: NTC ${X}
    train_data: valid
  steps:
    - run: order to fail
  end: ${end conditions}
