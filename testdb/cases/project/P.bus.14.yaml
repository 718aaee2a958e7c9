format: 1
id: P.bus.14
title: An STM isolates itself when the reference time stands still
origin: project
source: STM Bench's own case, written from SUBSET-057 3.1.0 and SUBSET-056 3.0.0. It is not UNISIG's
include: [shared.yaml]
purpose: >-
  Syncs go on coming, each with the same time. The STM sees that two Syncs later, after 3 s at most, and then has 5 s.
stm:
  requirements: [SUBSET-056 7.4.3.3, SUBSET-056 7.4.1.7.4.4]
  applies: {bus: true}
  provokes: [stl-sync]
  start:
    stms: {X: {state: CS}}
  steps:
    - step: 1
      text: The reference time in the Syncs stands still
      do: [spoil: clock_stands]
      expect:
        - disconnects: control
          final: true
          reason: [34]
          within: 8s
          text: "It closes STM Control finally"
          clause: SUBSET-056 7.4.3.3
