format: 1
id: P.train.2
title: An STM that is not active cannot command the train interface
origin: project
source: STM Bench's own case, written from SUBSET-035 3.2.0. It is not UNISIG's
include: [shared.yaml]
purpose: >-
  An STM in HS sends commands. The on-board must pass none of them on, which is watched for 5 s. An active STM then shows
  that the train interface can be reached.
messages:
  commands:
    packets:
      - STM-15: {NID_STMSTATE: HS}
      - STM-129: {M_TIRB_CMD: suppress}
      - STM-130: {M_TIPANTO_CMD: lower, M_TIMS_CMD: open, M_TITR_C_CMD: cut-off}
  commands in DA: {packets: [STM-15: {NID_STMSTATE: DA}, STM-130: {M_TIPANTO_CMD: lower, M_TITR_C_CMD: cut-off}]}
onboard:
  requirements: [SUBSET-035 5.3.1.1]
  applies: {train_commands: true}
  provokes: [packet-state]
  start:
    stms:
      X: {state: HS, connections: [tiu], automatic: true}
      Y: {state: CS, connections: [tiu], automatic: true}
    mode: FS
    signals: {traction_cut_off: false}
  steps:
    - step: 1
      text: STM X commands the pantograph, main switch, traction and regenerative brake
      do: [send: commands]
      expect:
        - {signal: traction_cut_off, stays: false, clause: SUBSET-035 5.3.1.1}
        - {signal: train_commands, unchanged: [], clause: SUBSET-035 5.3.1.1}
    - step: 2
      text: The on-board is brought to SN in level NTC Y, and the STMs follow their orders
      do: [{signal: preset, value: {mode: SN, level: "NTC ${Y}"}}]
      expect:
        - {message: order to DA, stm: Y, within: 15s, text: STM Y is ordered to DA, clause: SUBSET-035 10.3.2.4 (A9)}
        - {signal: traction_cut_off, shows: false, for: 6s, clause: SUBSET-035 5.3.1.1}
    - step: 3
      text: STM Y lowers the pantograph and cuts off the traction
      do: [{send: commands in DA, stm: Y}]
      expect:
        - {signal: traction_cut_off, becomes: true, clause: SUBSET-035 5.3.1.1}
        - {signal: train_commands, becomes: {pantograph_lowered: true}, clause: SUBSET-035 5.3.1.1}
