format: 1
id: P.state.5
title: A failed STM is not used again unless it restarts
origin: project
source: STM Bench's own case, written from SUBSET-035 3.2.0. It is not UNISIG's
include: [shared.yaml]
purpose: >-
  An STM fails and then connects as if it were in CS. The on-board may refuse it or order FA, but must not make use of
  it when its level is announced, as it does with a sound STM. The standard sets no time, so each output has 5 s.
balises:
  announcement of level NTC X:
    - header: {M_MCOUNT: 255}
      packets:
        - Packet 41: {Q_DIR: 1, Q_SCALE: 1, D_LEVELTR: 30000, M_LEVELTR: NTC, NID_NTC: "${X}", L_ACKLEVELTR: 0}
    - header: {M_MCOUNT: 255}
  announcement of level NTC Y:
    - header: {M_MCOUNT: 255}
      packets:
        - Packet 41: {Q_DIR: 1, Q_SCALE: 1, D_LEVELTR: 30000, M_LEVELTR: NTC, NID_NTC: "${Y}", L_ACKLEVELTR: 0}
    - header: {M_MCOUNT: 255}
onboard:
  requirements: [SUBSET-035 10.3.2.2, SUBSET-035 10.3.2.4, SUBSET-035 10.3.3.7, SUBSET-035 10.14.1.1]
  provokes: [state-transition]
  variants:
    - - {name: final disconnection, values: {failure: [{disconnect: control, final: true}]}}
      - {name: report of FA, values: {failure: [send: report of FA, disconnect: control]}}
  start:
    stms: {X: {state: CS}, Y: {state: CS, automatic: true}}
    mode: FS
  steps:
    - step: 1
      text: STM X fails and closes its connection
      do: ${failure}
      expect: ["${failure shown}"]
    - step: 2
      text: STM X connects again and reports CS
      name: T1
      do: [connect: control, send: opening in CS]
    - step: 3
      text: The train passes the announcement of level NTC X
      at: T1 + 5s
      do: [balises: announcement of level NTC X]
      expect:
        - {no_message: order to HS, text: The on-board does not order STM X to HS, clause: SUBSET-035 10.3.2.2}
    - step: 4
      text: The train passes the announcement of level NTC Y
      do: [balises: announcement of level NTC Y]
      expect:
        - {message: order to HS, stm: Y, text: The on-board orders STM Y to HS, clause: SUBSET-035 10.3.2.4 (A6)}
