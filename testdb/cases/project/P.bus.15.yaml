format: 1
id: P.bus.15
title: An STM isolates itself when the reference clock stops
origin: project
source: STM Bench's own case, written from SUBSET-057 3.1.0 and SUBSET-056 3.0.0. It is not UNISIG's
include: [shared.yaml]
purpose: >-
  Idle and the odometer go on. The limit between two resynchronisations is 3 s (SUBSET-059 4.3.1.2), and the STM then
  has 5 s.
stm:
  requirements: [SUBSET-056 7.4.1.6, SUBSET-056 7.4.1.7.4.4]
  applies: {bus: true}
  provokes: [stl-sync-interval]
  start:
    stms: {X: {state: CS}}
  steps:
    - step: 1
      text: No more Sync is sent
      do: [spoil: clock_stops]
      expect:
        - disconnects: control
          final: true
          reason: [34]
          within: 8s
          text: "It closes STM Control finally"
          clause: SUBSET-056 7.4.1.6
