format: 1
id: 2a.21
title: An STM starts up to CO in Unfitted
purpose: >-
  This is 2a.10 in mode UN, at safety level 4 only. UN is a mode of level 0. The on-board must give the STM access to
  all that SUBSET-035 5.3.1.1 allows there. The steps stand in shared.yaml.
origin: unisig
identity: "002"
source: SUBSET-074-2-2 3.1.0, test case 2a.21, page 155
include: [shared.yaml]
values:
  mode: UN
  mode and level: {M_LEVEL: L0, M_MODESTM: UN}
onboard:
  requirements: ${on-board requirements of 2a.10}
  applies: {juridical_data: true}
  notes: ${on-board notes of 2a.10}
  start:
    stms: {X: {state: NP, safety_level: "${safety level}"}}
    mode: ${mode}
    level: L0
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
    level: L0
    unanswered: [control]
  steps:
    - run: STM steps of 2a.10
  end: ${STM end of 2a.10}
