format: 1
id: P.speed.1
title: The STM system speed is supervised before the border
origin: project
source: STM Bench's own case, written from SUBSET-035 3.2.0. It is not UNISIG's
include: [shared.yaml]
purpose: >-
  The level of STM X is announced 30 km ahead and the train runs at 60 km/h. The STM asks for 30 km/h from 40 km before
  the border, so the on-board must brake. The standard sets no time, so the brake has 5 s.
messages:
  system speed: {packets: [STM-15: {NID_STMSTATE: HS}, STM-17: {V_STMSYS: 6, D_STMSYS: 4000}]}
  higher speed: {packets: [STM-15: {NID_STMSTATE: HS}, STM-17: {V_STMSYS: 16, D_STMSYS: 4000}]}
onboard:
  requirements: [SUBSET-035 8.6.1.3, SUBSET-035 10.12.1.4, SUBSET-035 10.12.1.5]
  start:
    stms: {X: {state: HS}}
    mode: FS
    speed: 60
    signals: ${no brake}
  steps:
    - step: 1
      text: STM X sends a system speed of 80 km/h
      do: [send: higher speed]
      expect:
        - {signal: brake, stays: false, clause: SUBSET-035 10.12.1.4}
    - step: 2
      text: STM X replaces it with 30 km/h
      do: [send: system speed]
      expect:
        - {signal: brake, becomes: true, for: 8s, clause: SUBSET-035 10.12.1.5}
    - step: 3
      text: The train stops
      do: [{signal: motion, value: {speed: 0}}]
      expect:
        - {signal: brake, becomes: false, clause: SUBSET-026 3.13.10.3.3}
