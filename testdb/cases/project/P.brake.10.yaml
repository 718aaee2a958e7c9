format: 1
id: P.brake.10
title: The brake for a failed STM ends in the level of another
origin: project
source: STM Bench's own case, written from SUBSET-035 3.2.0. It is not UNISIG's
include: [shared.yaml]
purpose: >-
  The active STM fails, and the train comes to the level of a sound one. The on-board must activate that STM and release
  the brake. The standard sets no time, so each output has 5 s.
onboard:
  requirements: [SUBSET-035 10.3.3.4, SUBSET-035 10.3.3.6]
  start:
    stms:
      Y: {state: DA}
      X: {state: CS, automatic: true}
    mode: SN
    level: NTC ${Y}
    signals: ${no brake}
  steps:
    - step: 1
      text: STM Y reports FA
      do: [send: report of FA]
      expect:
        - {signal: emergency_brake, becomes: true, for: 6s, clause: SUBSET-035 10.3.3.4}
    - step: 2
      text: The train passes the border to level NTC X
      do: [balises: border to level NTC X]
      expect:
        - {message: order to DA, stm: X, text: The on-board orders STM X to DA, clause: SUBSET-035 10.3.2.4 (A9)}
        - {signal: emergency_brake, becomes: false, clause: SUBSET-035 10.3.3.6 c}
  end: {stms: {X: DA, Y: FA}, signals: {emergency_brake: false}, clause: SUBSET-035 10.3.3.6}
