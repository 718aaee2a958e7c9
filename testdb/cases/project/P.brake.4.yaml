format: 1
id: P.brake.4
title: Only the active STM in mode SN can brake the train
origin: project
source: STM Bench's own case, written from SUBSET-035 3.2.0. It is not UNISIG's
include: [shared.yaml]
purpose: >-
  An STM with no right to the brakes commands both. The on-board must apply neither, which is watched for 5 s. The
  on-board may order that STM to FA. The same command of an active STM in SN then shows that the brakes can be reached.
messages:
  apply: {packets: [STM-15: {NID_STMSTATE: "${state}"}, STM-128: {M_BIEB_CMD: apply, M_BISB_CMD: apply}]}
  apply in DA: {packets: [STM-15: {NID_STMSTATE: DA}, STM-128: {M_BIEB_CMD: apply}]}
runs:
  STM Y becomes active and brakes:
    - text: The on-board is brought to SN in level NTC Y, and the STMs follow their orders
      do: [{signal: preset, value: {mode: SN, level: "NTC ${Y}"}}]
      expect:
        - {message: order to DA, stm: Y, within: 15s, text: STM Y is ordered to DA, clause: SUBSET-035 10.3.2.4 (A9)}
        - {signal: emergency_brake, shows: false, for: 6s, clause: SUBSET-035 10.3.3.6}
    - run: STM Y brakes
  STM Y brakes:
    - text: STM Y, which is active in SN, commands the emergency brake
      do: [{send: apply in DA, stm: Y}]
      expect:
        - {signal: emergency_brake, becomes: true, clause: SUBSET-035 5.3.1.1}
values:
  then: STM Y becomes active and brakes
onboard:
  requirements: [SUBSET-035 5.3.1.1]
  provokes: [packet-state]
  variants:
    - - {name: STM in HS, values: {state: HS, other: CS, mode: FS, level: L1}}
      - name: STM in CS beside the active one
        values: {state: CS, other: DA, mode: SN, level: "NTC ${Y}", then: STM Y brakes}
      - {name: active STM in NL, values: {state: DA, other: CS, mode: NL, level: "NTC ${X}"}}
  start:
    stms:
      X: {state: "${state}", connections: [biu], automatic: true}
      Y: {state: "${other}", connections: [biu], automatic: true}
    mode: ${mode}
    level: ${level}
    signals: ${no brake}
  steps:
    - step: 1
      text: STM X commands both brakes
      do: [send: apply]
      expect:
        - {signal: brake, stays: false, clause: SUBSET-035 5.3.1.1}
    - run: ${then}
