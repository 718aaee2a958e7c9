format: 1
id: P.level.2
title: The look-up table gives a level its STM, until Stand By
origin: project
source: STM Bench's own case, written from SUBSET-035 3.2.0. It is not UNISIG's
include: [shared.yaml]
purpose: >-
  The table links level NTC X to two STMs. An announcement must go to the second where the first is not available. One
  from a trackside of version 1 must pass the table by, and that association must end in SB, so that the driver's
  choice follows the table again. The standard sets no time, so each order has 5 s.
balises:
  announcement:
    - header: &header {M_VERSION: "${version}", M_MCOUNT: 255}
      packets:
        - Packet 41: {Q_DIR: 1, Q_SCALE: 1, D_LEVELTR: 2000, M_LEVELTR: NTC, NID_NTC: "${X}", L_ACKLEVELTR: 0}
    - header: *header
runs:
  first STM missing:
    - step: 1
      text: A trackside of version 2.0 announces level NTC X, whose first STM is X
      do: [balises: announcement]
      expect:
        - {message: order to HS, stm: Y, text: The on-board orders STM Y to HS, clause: SUBSET-035 10.2.1.2 a}
  version 1:
    - step: 1
      text: A trackside of version 1.0 announces level NTC X, whose first STM is Y
      do: [balises: announcement]
      expect:
        - {message: order to HS, text: The on-board orders STM X to HS, clause: SUBSET-035 10.2.1.2 a}
        - {no_message: order to HS, stm: Y, text: STM Y gets no such order, clause: SUBSET-035 10.2.1.2 a}
    - step: 2
      text: The driver closes the desk, which leads to SB
      do: [{signal: cab, value: none}]
      expect:
        - {message: order to CS, text: The on-board orders STM X to CS, clause: SUBSET-035 10.3.2.4 (E4a)}
    - {step: 3, text: The driver opens the desk, do: [{signal: cab, value: A}]}
    - step: 4
      text: The driver selects level NTC X
      do: [press: "level:NTC ${X}"]
      expect:
        - {message: order to HS, stm: Y, text: The on-board orders STM Y to HS, clause: SUBSET-035 10.2.1.3}
        - {no_message: order to HS, text: STM X gets no such order, clause: SUBSET-035 10.2.1.3}
onboard:
  requirements: [SUBSET-035 10.2.1.1, SUBSET-035 10.2.1.2, SUBSET-035 10.2.1.3]
  variants:
    - - {name: first STM missing, values: {steps: first STM missing, version: 0b0100000, state: NP, table: [X, Y]}}
      - {name: version 1, values: {steps: version 1, version: 0b0010000, state: CS, table: [Y, X]}}
  start:
    stms:
      X: {state: "${state}", automatic: true}
      Y: {state: CS, automatic: true}
    mode: FS
    look_up: {"${X}": "${table}"}
  steps:
    - run: ${steps}
