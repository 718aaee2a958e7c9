format: 1
id: P.train.2
title: An STM that is not active cannot command the train interface
origin: project
source: STM Bench's own case, written from SUBSET-035 3.2.0. It is not UNISIG's
include: [shared.yaml]
purpose: An STM in HS sends commands. The on-board must pass none of them on, which is watched for 5 s.
messages:
  commands:
    packets:
      - STM-15: {NID_STMSTATE: HS}
      - STM-129: {M_TIRB_CMD: suppress}
      - STM-130: {M_TIPANTO_CMD: lower, M_TIMS_CMD: open, M_TITR_C_CMD: cut-off}
onboard:
  requirements: [SUBSET-035 5.3.1.1]
  provokes: [packet-state]
  start:
    stms: {X: {state: HS, connections: [tiu]}}
    mode: FS
    signals: {traction_cut_off: false}
  steps:
    - step: 1
      text: STM X commands the pantograph, main switch, traction and regenerative brake
      do: [send: commands]
      expect:
        - {signal: traction_cut_off, stays: false, clause: SUBSET-035 5.3.1.1}
        - {signal: train_commands, unchanged: [], clause: SUBSET-035 5.3.1.1}
