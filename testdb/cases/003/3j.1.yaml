format: 1
id: 3j.1
title: Of several levels NTC, the first with an available STM is chosen
purpose: >-
  The trackside offers levels NTC Z, X and Y, in that order, and STM Z is still in CO. The on-board must choose level
  NTC X, and order its STM to HS and at the border to DA. The STM must follow both orders.
origin: unisig
identity: "003"
source: SUBSET-074-2-3 3.1.0, test case 3j.1, page 248
include: [shared.yaml]
values:
  distance: 230
balises:
  B1:
    - header: ${header}
      packets:
        - Packet 41:
            Q_DIR: 1
            Q_SCALE: 1
            D_LEVELTR: 230
            M_LEVELTR: NTC
            NID_NTC: ${Z}
            L_ACKLEVELTR: 230
            levels:
              - {M_LEVELTR: NTC, NID_NTC: "${X}", L_ACKLEVELTR: 230}
              - {M_LEVELTR: NTC, NID_NTC: "${Y}", L_ACKLEVELTR: 230}
    - header: ${header}
  B2:
    - header: ${header}
      packets:
        - Packet 41:
            Q_DIR: 1
            Q_SCALE: 1
            D_LEVELTR: 32767
            M_LEVELTR: NTC
            NID_NTC: ${Z}
            L_ACKLEVELTR: 200
            levels:
              - {M_LEVELTR: NTC, NID_NTC: "${X}", L_ACKLEVELTR: 200}
              - {M_LEVELTR: NTC, NID_NTC: "${Y}", L_ACKLEVELTR: 200}
    - header: ${header}
onboard:
  requirements:
    - SUBSET-035 10.1.1.2
    - SUBSET-035 10.1.1.3
    - SUBSET-035 10.2.1.2 a
    - SUBSET-035 10.3.2.2 (A6, A9)
    - SUBSET-035 10.3.2.4 (A6, A9)
    - SUBSET-035 10.3.2.6
    - SUBSET-035 10.5.1.1
    - SUBSET-026 5.10.2.4.1 b
  notes:
    - ${note on the distance}
    - where: Step 5
      printed: The STM reports DA with message S1.
      reading: S1 reports HS. It is S2.
    - ${note on the order}
  start:
    stms: {X: {state: CS}, Y: {state: CS}, Z: {state: CO}}
    mode: FS
    level: L1
    speed: 36
  steps:
    - step: 1
      text: The train passes the announcement of level NTC Z, X or Y
      do: [balises: B1]
      expect:
        - message: HS order
          within: Ts9
          time: T1
          text: The on-board orders STM X to HS
          clause: SUBSET-035 10.3.2.4 (A6)
    - step: 2
      text: STM X reports HS
      at: T1 + 5s
      do: [send: HS report]
      expect:
        - ${no FA order}
    - step: 3
      text: The driver acknowledges the level
      at: T1 + 7s
      do: [press: ack]
    - step: 4
      text: The train passes the border to level NTC Z, X or Y
      at: T0 + 20s
      do: [balises: B2]
      expect:
        - {message: DA order, time: T3, text: The on-board orders STM X to DA, clause: SUBSET-035 10.3.2.4 (A9)}
        - ${SN reported}
    - step: 5
      text: STM X reports DA
      at: T3 + 2s
      do: [send: DA report]
      expect:
        - ${no FA order}
  end:
    stms: {X: DA, Y: CS, Z: CO}
    mode: SN
    level: NTC ${X}
    signals: {train_data: unchanged}
    bench: ${moving}
stm:
  requirements:
    - SUBSET-035 9.2.1.1 (6, 9)
    - SUBSET-035 9.2.1.2 (6, 9)
    - SUBSET-035 9.3.1.4 c
  start:
    stms: {X: {state: CS}}
    mode: FS
    level: L1
    speed: 36
  steps:
    - step: 1
      text: The on-board orders the STM to HS
      do: [send: HS order]
      expect:
        - {message: HS report, within: 10s, text: The STM reports HS, clause: SUBSET-035 9.2.1.2 (6)}
    - step: 2
      text: The on-board orders the STM to DA and reports SN in its level
      at: T0 + 20s
      do: [send: DA order and SN]
      expect:
        - {message: DA report, within: 5s, text: The STM reports DA, clause: SUBSET-035 9.2.1.2 (9)}
  end:
    stms: {X: DA}
    mode: SN
    level: NTC ${X}
    bench: ${the on-board's side}
