format: 1
id: 3c.1
title: Airgap data associate a level with the STM of highest priority
purpose: >-
  The look-up table links STMs X0 and X1 to level NTC X0. A packet 44 for that level must reach X0, which has the higher
  priority, and a later announcement must bring the same STM to HS.
origin: unisig
identity: "003"
source: SUBSET-074-2-3 3.1.0, test case 3c.1, page 108
include: [shared.yaml]
values:
  NTC: ${X0}
balises:
  national data:
    - header: ${header}
    - header: ${header}
      packets:
        - Packet 44: {Q_DIR: 1, NID_XUSER: 102, NID_NTC: "${X0}", DATA: "0xC0FFEE01"}
messages:
  # 2c409066 is NID_PACKET 44, Q_DIR 1, L_PACKET 72 and NID_XUSER 102.
  airgap data: {packets: [STM-45: {M_DATA: "2c409066${X0.hex}c0ffee01"}]}
onboard:
  requirements:
    - SUBSET-035 10.2.1.1
    - SUBSET-035 10.2.1.2 b
    - SUBSET-035 10.3.2.2 (A6)
    - SUBSET-035 10.3.2.4 (A6)
    - SUBSET-035 10.3.2.6
    - SUBSET-035 10.11.1.1
    - SUBSET-035 10.11.1.2
    - SUBSET-035 10.11.1.3
    - SUBSET-026 5.10.2.4.1 b
    - SUBSET-026 3.15.6.5
  notes:
    - ${note on the missing report}
    - where: Message EC2
      printed: D_ESTODO_BG is the odometer reading at the balise group.
      reading: The monitor compares it with the on-board's odometer, and an error there fails the case.
  start:
    stms:
      X0: {state: CS}
      X1: {state: CS}
      X2: {state: CS}
      Y: {state: NP}
    mode: FS
    level: L1
    speed: 36
    look_up: {"${X0}": [X0, X1], "${Y}": [Y]}
  steps:
    - step: 1
      text: The train passes a group with data for level NTC X0
      do: [balises: national data]
      expect:
        - message: airgap data
          within: Ts8
          text: STM X0 gets the whole packet 44
          clause: SUBSET-035 10.2.1.2 b, 10.11.1.1
    - step: 2
      text: The train passes the announcement of level NTC X0
      at: T0 + 20s
      do: [balises: announcement]
      expect:
        - {message: HS order, time: T1, text: The on-board orders STM X0 to HS, clause: SUBSET-035 10.3.2.4 (A6)}
    - step: 2a
      text: STM X0 reports HS
      at: T1 + 1s
      do: [{send: HS report, stm: X0}]
    - step: 3
      text: The driver acknowledges the level
      at: T0 + 25s
      do: [press: ack]
      expect:
        - ${no FA order}
  end:
    stms: {X0: HS, X1: CS, X2: CS, Y: NP}
    mode: FS
    level: L1
    signals: {train_data: unchanged}
    bench: ${moving}
