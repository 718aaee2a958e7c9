format: 1
id: P.odometer.1
title: The odometer gives speed and distance with their signs
origin: project
source: STM Bench's own case, written from SUBSET-035 3.2.0. It is not UNISIG's
include: [shared.yaml]
purpose: >-
  The train runs at 36 km/h, which is 1000 cm/s, from cab A. The odometer must report that within 10 %, and a distance
  that grows in the same direction. Over 30 s the monitor holds speed, distance, their bounds and the time stamps to
  the accuracy of SUBSET-041. SUBSET-035 sets no cycle, so a report has 5 s.
messages:
  standstill: {packets: [STM-8: {V_EST: 0}]}
  moving: {packets: [STM-8: {V_EST: "${speed}"}]}
  further: {packets: [STM-8: {V_EST: "${speed}", D_EST: "${distance}"}]}
onboard:
  requirements:
    - SUBSET-035 12.1.1.2
    - SUBSET-035 12.1.1.3
    - SUBSET-035 12.1.1.4
    - SUBSET-035 12.1.1.5
    - SUBSET-035 12.2.1.1
    - SUBSET-035 12.3.1.1
    - SUBSET-035 12.3.1.5
  variants:
    - - {name: backward, values: {direction: backward, speed: {min: -1100, max: -900}, distance: {max: -4000}}}
      - {name: forward, values: {direction: forward, speed: {min: 900, max: 1100}, distance: {min: 4000}}}
  start:
    stms: {X: {state: DA}}
    mode: SN
    level: NTC ${X}
  steps:
    - step: 1
      text: The direction controller is set to ${direction}
      do: [{signal: direction, value: "${direction}"}]
      expect:
        - {message: standstill, text: The odometer reports standstill, clause: SUBSET-035 12.1.1.2}
    - step: 2
      text: The train moves off
      do: [{signal: motion, value: {speed: 36}}]
      expect:
        - {message: moving, time: T1, text: The odometer reports that speed, clause: SUBSET-035 12.1.1.5}
    - step: 3
      text: The train has run 50 m or more
      at: T1 + 5s
      expect:
        - {message: further, text: The odometer reports at least 40 m, clause: SUBSET-035 12.1.1.5}
    - step: 4
      text: The train stops
      at: T1 + 30s
      do: [{signal: motion, value: {speed: 0}}]
      expect:
        - {message: standstill, text: The odometer reports standstill, clause: SUBSET-035 12.1.1.2}
