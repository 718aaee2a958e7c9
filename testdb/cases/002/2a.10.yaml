format: 1
id: 2a.10
title: An STM starts up to CO in On Sight
purpose: >-
  In OS an STM opens all its connections and goes to CO. The on-board must serve it at each safety level and at six
  addresses, with the same version everywhere. The STM keeps its NID_STM at each, as one may that shares its address
  (SUBSET-035 6.4.1.4). The steps stand in shared.yaml.
origin: unisig
identity: "002"
source: SUBSET-074-2-2 3.1.0, test case 2a.10, page 105
include: [shared.yaml]
values:
  mode: OS
onboard:
  requirements: ${on-board requirements of 2a.10}
  applies: {juridical_data: true}
  variants:
    - - {name: address 50 at SL 4, values: {address: 50, safety level: 4}}
      - {name: address 60 at SL 2, values: {address: 60, safety level: 2}}
      - {name: address 69 at SL 0, values: {address: 69, safety level: 0}}
      - {name: address 70 at SL 0, values: {address: 70, safety level: 0}}
      - {name: address 100 at SL 2, values: {address: 100, safety level: 2}}
      - {name: address 126 at SL 4, values: {address: 126, safety level: 4}}
  notes: ${on-board notes of 2a.10}
  start:
    stms: {X: {state: NP, safety_level: "${safety level}", address: "${address}"}}
    mode: ${mode}
    level: L1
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
    unanswered: [control]
  steps:
    - run: STM steps of 2a.10
  end: ${STM end of 2a.10}
