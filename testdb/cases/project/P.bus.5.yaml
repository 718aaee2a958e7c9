format: 1
id: P.bus.5
title: A repeated telegram ends the connection
origin: project
source: STM Bench's own case, written from SUBSET-057 3.1.0 and SUBSET-056 3.0.0. It is not UNISIG's
include: [shared.yaml]
purpose: >-
  The same telegram comes in a fresh FDL frame, so it is no retry. A device with two buses rightly drops it as a copy
  (SUBSET-057 9.3.1.1), and the case is not for such a one. The standard sets no time, so the reaction has 5 s.
onboard:
  requirements: [SUBSET-057 5.2.5.7.3]
  applies: {bus: true, dual_bus: false}
  start:
    stms: {X: {state: CS}}
  steps:
    - step: 1
      text: An Idle comes twice
      do: [spoil: repeat]
      expect:
        - disconnects: control
          final: false
          reason: [6]
          text: "It disconnects, not finally"
          clause: SUBSET-057 5.2.5.7.3
stm:
  requirements: [SUBSET-057 5.2.5.7.3]
  applies: {bus: true, dual_bus: false}
  start:
    stms: {X: {state: CS}}
  steps:
    - step: 1
      text: An Idle comes twice
      do: [spoil: repeat]
      expect:
        - disconnects: control
          final: false
          reason: [6]
          text: "It disconnects, not finally"
          clause: SUBSET-057 5.2.5.7.3
