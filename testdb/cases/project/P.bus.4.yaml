format: 1
id: P.bus.4
title: A lost telegram ends the connection
origin: project
source: STM Bench's own case, written from SUBSET-057 3.1.0 and SUBSET-056 3.0.0. It is not UNISIG's
include: [shared.yaml]
purpose: >-
  The bench leaves one sequence number out. The standard sets no time, so the reaction has 5 s.
onboard:
  requirements: [SUBSET-057 5.2.5.7.3]
  applies: {bus: true}
  provokes: [sll-sequence]
  start:
    stms: {X: {state: CS}}
  steps:
    - step: 1
      text: An Idle is lost, and the next one comes
      do: [spoil: lose]
      expect:
        - disconnects: control
          final: false
          reason: [6]
          text: "It disconnects, not finally"
          clause: SUBSET-057 5.2.5.7.3
stm:
  requirements: [SUBSET-057 5.2.5.7.3]
  applies: {bus: true}
  provokes: [sll-sequence]
  start:
    stms: {X: {state: CS}}
  steps:
    - step: 1
      text: An Idle is lost, and the next one comes
      do: [spoil: lose]
      expect:
        - disconnects: control
          final: false
          reason: [6]
          text: "It disconnects, not finally"
          clause: SUBSET-057 5.2.5.7.3
