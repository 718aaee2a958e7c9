format: 1
id: P.order.2
title: An order waits for the report of the last one
origin: project
source: STM Bench's own case, written from SUBSET-035 3.2.0. It is not UNISIG's
include: [shared.yaml]
purpose: >-
  The train reaches the border while the STM has not yet followed the order to HS. The order to DA must wait for that
  report. The standard sets no time, so each order has 5 s.
balises:
  announcement of level NTC X:
    - header: {M_MCOUNT: 255}
      packets:
        - Packet 41: {Q_DIR: 1, Q_SCALE: 1, D_LEVELTR: 30000, M_LEVELTR: NTC, NID_NTC: "${X}", L_ACKLEVELTR: 0}
    - header: {M_MCOUNT: 255}
onboard:
  requirements: [SUBSET-035 10.3.2.4, SUBSET-035 10.3.3.1]
  start:
    stms: {X: {state: CS}}
    mode: FS
  steps:
    - step: 1
      text: The train passes the announcement of level NTC X
      do: [balises: announcement of level NTC X]
      expect:
        - {message: order to HS, time: T1, text: The on-board orders STM X to HS, clause: SUBSET-035 10.3.2.4 (A6)}
    - step: 2
      text: The train passes the border
      do: [balises: border to level NTC X]
      expect:
        - {no_message: order to DA, until: T2, text: STM X is not ordered to DA yet, clause: SUBSET-035 10.3.3.1}
    - step: 3
      text: STM X reports HS
      at: T1 + 7s
      name: T2
      do: [send: report of HS]
      expect:
        - {message: order to DA, text: The on-board orders STM X to DA, clause: SUBSET-035 10.3.2.4 (A9)}
