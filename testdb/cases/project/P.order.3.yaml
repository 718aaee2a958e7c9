format: 1
id: P.order.3
title: Another announcement ends HS, even during override
origin: project
source: STM Bench's own case, written from SUBSET-035 3.2.0. It is not UNISIG's
include: [shared.yaml]
purpose: >-
  An active override keeps condition G4a from sending an STM back to CS, so only C4a or J4a can do it when its
  announcement is replaced. The override lasts 60 s by default. The standard sets no time, so each output has 5 s.
messages:
  override active: {packets: [STM-7: {Q_OVR_STATUS: active}]}
balises:
  announcement of level NTC Y:
    - header: {M_MCOUNT: 255}
      packets:
        - Packet 41: {Q_DIR: 1, Q_SCALE: 1, D_LEVELTR: 30000, M_LEVELTR: NTC, NID_NTC: "${Y}", L_ACKLEVELTR: 0}
    - header: {M_MCOUNT: 255}
  announcement of level 0:
    - header: {M_MCOUNT: 255}
      packets:
        - Packet 41: {Q_DIR: 1, Q_SCALE: 1, D_LEVELTR: 30000, M_LEVELTR: L0, L_ACKLEVELTR: 0}
    - header: {M_MCOUNT: 255}
onboard:
  requirements: [SUBSET-035 10.3.2.4, SUBSET-035 10.10.2.3]
  variants:
    - - {name: another NTC, values: {level: NTC Y, condition: C4a}}
      - {name: level 0, values: {level: "0", condition: J4a}}
  start:
    stms: {X: {state: HS}, Y: {state: CS, automatic: true}}
    mode: SR
  steps:
    - step: 1
      text: The driver selects override
      do: [press: eoa]
      expect:
        - {message: override active, text: The on-board reports the override, clause: SUBSET-035 10.10.2.3 a}
    - step: 2
      text: The train passes the announcement of level ${level}
      do: [balises: "announcement of level ${level}"]
      expect:
        - message: order to CS
          text: The on-board orders STM X to CS
          clause: SUBSET-035 10.3.2.4 (${condition})
