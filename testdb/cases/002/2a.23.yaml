format: 1
id: 2a.23
title: An STM starts up to CO in Sleeping
purpose: >-
  This is 2a.10 in mode SL, at safety level 4 only. No desk is open. The on-board must give the STM access to all that
  SUBSET-035 5.3.1.1 allows there. The steps stand in shared.yaml.
origin: unisig
identity: "002"
source: SUBSET-074-2-2 3.1.0, test case 2a.23, page 155
include: [shared.yaml]
values:
  mode: SL
  active channel: {max: 4}  # With no desk open there may be none.
  train inputs: {M_TITR_STATUS: 0b01, M_TIDIR_STATUS: 0b001, M_TICAB_STATUS: 0b11}
onboard:
  requirements: ${on-board requirements of 2a.10}
  applies: {juridical_data: true}
  notes: ${on-board notes of 2a.10}
  start:
    stms: {X: {state: NP, safety_level: "${safety level}"}}
    mode: ${mode}
    level: L1
    cab: none
    inputs: {traction: false, direction: forward}
  steps:
    - run: on-board steps of 2a.10
  end: ${on-board end of 2a.10}
stm:
  requirements: ${STM requirements of 2a.10}
  notes: ${STM notes of 2a.10}
  start:
    stms: {X: {state: NP}}
    mode: ${mode}
    level: L1
    cab: none
    unanswered: [control]
  steps:
    - run: STM steps of 2a.10
  end: ${STM end of 2a.10}
