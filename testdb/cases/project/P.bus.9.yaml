format: 1
id: P.bus.9
title: Silence past the idle time-out ends the connection
origin: project
source: STM Bench's own case, written from SUBSET-057 3.1.0 and SUBSET-056 3.0.0. It is not UNISIG's
include: [shared.yaml]
purpose: >-
  Tsidle is the idle time-out that the bench has announced. The device may be 100 ms early, which is one step of that
  field. The standard sets no latest time, so it has 5 s more.
onboard:
  requirements: [SUBSET-057 5.2.5.7.4]
  applies: {bus: true}
  provokes: [sll-idle-timeout]
  start:
    stms: {X: {state: CS}}
  steps:
    - step: 1
      text: After one Idle, nothing more is sent on the connection
      do: [spoil: silence]
      expect:
        - disconnects: control
          final: false
          reason: [5]
          not_before: Tsidle - 100ms
          within: Tsidle + 5s
          text: "It disconnects, not finally"
          clause: SUBSET-057 5.2.5.7.4
stm:
  requirements: [SUBSET-057 5.2.5.7.4]
  applies: {bus: true}
  provokes: [sll-idle-timeout]
  start:
    stms: {X: {state: CS}}
  steps:
    - step: 1
      text: After one Idle, nothing more is sent on the connection
      do: [spoil: silence]
      expect:
        - disconnects: control
          final: false
          reason: [5]
          not_before: Tsidle - 100ms
          within: Tsidle + 5s
          text: "It disconnects, not finally"
          clause: SUBSET-057 5.2.5.7.4
