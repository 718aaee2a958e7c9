format: 1
id: P.bus.12
title: A Connect Request on an open connection ends it
origin: project
source: STM Bench's own case, written from SUBSET-057 3.1.0 and SUBSET-056 3.0.0. It is not UNISIG's
include: [shared.yaml]
purpose: >-
  The request has the next sequence number as its random number, so nothing else is wrong with it. The standard sets no
  time, so the reaction has 5 s.
onboard:
  requirements: [SUBSET-057 5.2.5.7.5]
  applies: {bus: true}
  provokes: [connect-by-onboard]
  start:
    stms: {X: {state: CS}}
  steps:
    - step: 1
      text: A Connect Request comes
      do: [spoil: connect_request]
      expect:
        - disconnects: control
          final: false
          reason: [4]
          text: "It disconnects, not finally"
          clause: SUBSET-057 5.2.5.7.5
stm:
  requirements: [SUBSET-057 5.2.5.7.5]
  applies: {bus: true}
  provokes: [connect-by-onboard]
  start:
    stms: {X: {state: CS}}
  steps:
    - step: 1
      text: A Connect Request comes
      do: [spoil: connect_request]
      expect:
        - disconnects: control
          final: false
          reason: [4]
          text: "It disconnects, not finally"
          clause: SUBSET-057 5.2.5.7.5
