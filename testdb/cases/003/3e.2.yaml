format: 1
id: 3e.2
title: An STM that ignores the end of its announcement is ordered to FA
purpose: >-
  STM X is in HS when an announcement of level 1 replaces that of its level. It ignores the order to CS, so after 10 s
  the on-board must order it to FA.
origin: unisig
identity: "003"
source: SUBSET-074-2-3 3.1.0, test case 3e.2, page 180
include: [shared.yaml]
balises:
  announcement of level 1:
    - header: ${header}
      packets:
        - Packet 41:
            {Q_DIR: 1, Q_SCALE: 1, D_LEVELTR: 200, M_LEVELTR: L1, L_ACKLEVELTR: 200,
             levels: [{M_LEVELTR: L0, L_ACKLEVELTR: 200}]}
    - header: ${header}
onboard:
  requirements:
    - SUBSET-035 10.3.2.2 (A6, J4a, C16)
    - SUBSET-035 10.3.2.4 (A6, J4a, C16)
    - SUBSET-035 10.3.2.6
    - SUBSET-035 10.3.2.7 (J4a)
    - SUBSET-035 10.12.1.6
  provokes: [state-report-timeout]
  notes:
    - where: Step 4
      printed: The group has packets 12, 21, 27 and 41, and the header speaks of another level NTC.
      reading: It has packet 41 for level 1 alone, as its table has it.
  start:
    stms: {X: {state: CS}}
    mode: FS
    level: L1
    speed: 36
  steps:
    - step: 1
      text: The train passes the announcement of level NTC X
      do: [balises: announcement]
      expect:
        - {message: HS order, within: 1.5s, text: The on-board orders STM X to HS, clause: SUBSET-035 10.3.2.4 (A6)}
    - step: 2
      text: STM X reports HS
      at: T0 + 5s
      do: [send: HS report]
      expect:
        - ${no FA order}
    - step: 3
      text: The driver acknowledges the level
      at: T0 + 7s
      do: [press: ack]
      expect:
        - ${no FA order}
    - step: 4
      text: The train passes an announcement of level 1
      at: T0 + 10s
      do: [balises: announcement of level 1]
      expect:
        - message: CS order
          within: Ts9
          time: T1
          text: The on-board orders STM X to CS
          clause: SUBSET-035 10.3.2.4 (J4a), 10.3.2.7
    - step: 5
      text: STM X does not report CS
      at: T1
      expect:
        - message: FA order
          not_before: 10s
          within: 10s + 5s
          text: The on-board orders STM X to FA
          clause: SUBSET-035 10.3.2.4 (C16)
  end:
    stms: {X: FA}
    mode: FS
    level: L1
    signals: {train_data: unchanged}
    bench: ${moving}
