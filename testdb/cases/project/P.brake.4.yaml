format: 1
id: P.brake.4
title: Only the active STM in mode SN can brake the train
origin: project
source: STM Bench's own case, written from SUBSET-035 3.2.0. It is not UNISIG's
include: [shared.yaml]
purpose: >-
  An STM with no right to the brakes commands both. The on-board must apply neither, which is watched for 5 s. The
  on-board may order that STM to FA.
messages:
  apply: {packets: [STM-15: {NID_STMSTATE: "${state}"}, STM-128: {M_BIEB_CMD: apply, M_BISB_CMD: apply}]}
onboard:
  requirements: [SUBSET-035 5.3.1.1]
  provokes: [packet-state]
  variants:
    - - {name: STM in HS, values: {state: HS, other: CS, mode: FS, level: L1}}
      - {name: STM in CS beside the active one, values: {state: CS, other: DA, mode: SN, level: "NTC ${Y}"}}
      - {name: active STM in NL, values: {state: DA, other: CS, mode: NL, level: "NTC ${X}"}}
  start:
    stms:
      X: {state: "${state}", connections: [biu]}
      Y: {state: "${other}"}
    mode: ${mode}
    level: ${level}
    signals: ${no brake}
  steps:
    - step: 1
      text: STM X commands both brakes
      do: [send: apply]
      expect:
        - {signal: brake, stays: false, clause: SUBSET-035 5.3.1.1}
