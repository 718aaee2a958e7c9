format: 1
id: 7h.1
title: A preliminary text in SN, from one national system to another
purpose: >-
  STM Y is active when the level of STM X is announced. X, in Hot Standby, asks for a text. The on-board must show it,
  and hide the speed dial, only once X has reported DA, and undo both at the border to level 1. X has DMI
  configuration 7a.2.
origin: unisig
identity: "007"
source: SUBSET-074-2-7-h 3.0.0, test case 7h.1 (7h.2.0.1.1.0)
include: [shared.yaml]
notes:
  - ${note on the short text message}
  - ${note on the last report}
  - ${note on the authority}
  - where: Configuration 7a.2
    printed: A customisable service with no DMI objects.
    reading: The project's 7a.2 has no ETCS speed dial, no buttons and no indicators. STM Y has the unified service.
  - where: Step 4
    printed: Messages E2 and E3 report a changed mode.
    reading: It is the level that changes. The mode stays SN, as the messages have it.
  - where: Step 7
    printed: Message S3 stands in two rows.
    reading: It is sent once and has both outputs.
messages:
  D1:
    packets:
      - STM-15: {NID_STMSTATE: HS}
      - ${text request in HS}
  E2:
    packets:
      - STM-5: {M_LEVEL: NTC, NID_NTC: "${X}", M_MODESTM: SN}
      - STM-14: {NID_STMSTATEORDER: C-CS}
  E3:
    packets:
      - STM-5: {M_LEVEL: NTC, NID_NTC: "${X}", M_MODESTM: SN}
  S2: ${CS report}
  E4:
    packets:
      - STM-14: {NID_STMSTATEORDER: DA}
  S3: ${DA report}
  D2: ${text request in DA}
  E5: ${FS and CS order}
onboard:
  requirements:
    - SUBSET-035 5.3.1.1 (preliminary DMI access in SN)
    - SUBSET-035 13.2.1.1
    - SUBSET-035 13.2.1.2
    - SUBSET-035 13.2.1.5
  start:
    stms:
      X: {state: CS, connections: [dmi], dmi: 7a.2}
      Y: {state: DA, connections: [dmi]}
    mode: SN
    level: NTC ${Y}
    speed: 20
    signals:
      dmi_layout: {dial: {not: 0}}
      dmi_texts: {without: "${text of the STM}"}
  steps:
    - run: announcement  # steps 1 and 2
    - step: 3
      text: STM X, in HS, asks for a text
      at: T1 + 13s
      name: Trequest
      do:
        - send: D1
      expect:
        - ${no text}
        - signal: dmi_layout
          unchanged: [dial, moved]
          until: Tda
          text: The default window keeps its speed dial and its layout
          clause: SUBSET-035 13.2.1.1, 13.2.1.7
    - step: 4
      text: The train passes the border to level NTC X
      at: T0 + 18s
      do:
        - balises: B2
      expect:
        - ${asked to acknowledge level NTC X}
        - message: E2
          stm: Y
          time: T2
          text: The on-board tells STM Y the new level and gives it the conditional order to CS
          clause: SUBSET-035 10.3.2.4 (A4b), 10.5.1.1
        - message: E3
          text: The on-board tells STM X the new level
          clause: SUBSET-035 10.5.1.1
    - {run: driver acknowledges the level, with: {at: T0 + 21s}}  # step 5
    - step: 6
      text: STM Y reports CS in time
      at: T2 + 8s
      do:
        - {send: S2, stm: Y}
      expect:
        - message: E4
          time: T3
          text: The on-board orders STM X to DA
          clause: SUBSET-035 10.3.2.4 (A9)
    - step: 7
      text: STM X reports DA in time
      at: T3 + 3s
      name: Tda
      do:
        - send: S3
      expect:
        - ${text from HS shown}
        - signal: dmi_layout
          becomes: {dial: 0}
          until: Tend
          text: The ETCS speed dial is hidden
          clause: SUBSET-035 13.2.1.7
    - step: 8
      text: STM X sends another text under the same identifier
      at: T3 + 8s
      name: Ttext
      do:
        - send: D2
      expect:
        - ${text from DA shown}
    - step: 9
      text: The train passes the border to level 1
      at: T3 + 13s
      name: Tend
      do:
        - balises: B3
      expect:
        - ${asked to acknowledge level 1}
        - message: E5
          text: The on-board reports FS in level 1 and orders STM X to CS
          clause: SUBSET-035 10.3.2.4 (B4a), 10.5.1.1
        - ${text removed}
        - signal: dmi_layout
          restores: [dial]
          for: 5s
          text: The ETCS speed dial is shown again, with the range that it had at the start
          clause: SUBSET-035 13.5.1.1.7
    - {run: reports CS, with: {step: 9a}}
  end:
    stms: {X: CS, Y: CS}
    connections: {X: {dmi: unchanged}, Y: {dmi: unchanged}}
    mode: FS
    level: L1
    bench: ${moving train}
