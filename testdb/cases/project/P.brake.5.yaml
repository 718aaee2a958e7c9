format: 1
id: P.brake.5
title: The brake command of an STM ends when the train leaves its level
origin: project
source: STM Bench's own case, written from SUBSET-035 3.2.0. It is not UNISIG's
include: [shared.yaml]
purpose: >-
  Only the active STM has access to the brakes, and in CS it could no longer release them. So its command must end with
  its activity. That is this project's reading of table 5.3.1.1. The standard sets no time, so each output has 5 s.
messages:
  apply: {packets: [STM-15: {NID_STMSTATE: DA}, STM-128: {M_BIEB_CMD: apply}]}
onboard:
  requirements: [SUBSET-035 5.3.1.1, SUBSET-035 10.3.2.4, SUBSET-035 10.3.2.7, SUBSET-035 10.3.3.2]
  start:
    stms: {X: {state: DA, connections: [biu], automatic: true}}
    mode: SN
    level: NTC ${X}
    signals: ${no brake}
  steps:
    - step: 1
      text: STM X commands the emergency brake
      do: [send: apply]
      expect:
        - {signal: emergency_brake, becomes: true, for: 6s, clause: SUBSET-035 5.2.5.1}
    - step: 2
      text: The train passes the border to level 0
      do: [balises: border to level 0]
      expect:
        - message: order to CS
          text: The on-board orders STM X to CS unconditionally
          clause: SUBSET-035 10.3.2.4 (B4a)
        - {signal: dmi_status, shows: {acknowledge: level}, clause: SUBSET-026 5.10.4.1}
    - step: 3
      text: The driver acknowledges the level
      do: [press: ack]
      expect:
        - {signal: emergency_brake, shows: false, clause: SUBSET-035 5.3.1.1}
  end: {stms: {X: CS}, mode: UN, level: L0, signals: {emergency_brake: false}, clause: SUBSET-035 5.3.1.1}
