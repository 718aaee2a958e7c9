# A case with an STM under test: the bench plays the on-board. It runs as it is. Change it a step at a time.
format: 1
id: lab.1
title: The STM follows the order to FA
purpose: Say here what the case shows.

messages:
  order:
    packets:
      - STM-14: {NID_STMSTATEORDER: FA}
  report:
    via: control
    packets:
      - STM-15: {NID_STMSTATE: FA}

stm:
  requirements: [SUBSET-035 9.2.1.2]
  start:                                # The bench reaches this state, and checks it.
    stms: {X: {state: CS}}
  steps:
    - step: 1
      text: The on-board orders the STM to FA
      do:                               # What the bench sends or sets.
        - send: order
      expect:                           # What the device must do, and by when.
        - message: report
          within: 10s
          clause: SUBSET-035 9.2.1.2
  end:
    stms: {X: FA}
