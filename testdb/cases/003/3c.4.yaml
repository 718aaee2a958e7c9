format: 1
id: 3c.4
title: A level outside the look-up table gets the STM of the same number
purpose: >-
  Level NTC X2 is announced, which the look-up table does not have. The on-board must order the STM to HS whose NID_STM
  is that NID_NTC.
origin: unisig
identity: "003"
source: SUBSET-074-2-3 3.1.0, test case 3c.4, page 136
include: [shared.yaml]
values:
  NTC: ${X2}
onboard:
  requirements:
    - SUBSET-035 10.2.1.1
    - SUBSET-035 10.2.1.2 a
    - SUBSET-035 10.3.2.2 (A6)
    - SUBSET-035 10.3.2.4 (A6)
    - SUBSET-026 5.10.2.4.1 b
  notes:
    - ${note on the missing report}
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
      text: The train passes the announcement of level NTC X2
      do: [balises: announcement]
      expect:
        - message: HS order
          stm: X2
          time: T1
          text: The on-board orders STM X2 to HS
          clause: SUBSET-035 10.3.2.4 (A6)
    - step: 1a
      text: STM X2 reports HS
      at: T1 + 1s
      do: [{send: HS report, stm: X2}]
    - step: 2
      text: The driver acknowledges the level
      at: T0 + 5s
      do: [press: ack]
      expect:
        - {no_message: FA order, stm: X2, text: STM X2 is not ordered to FA, clause: SUBSET-035 10.3.2.4}
  end:
    stms: {X0: CS, X1: CS, X2: HS, Y: NP}
    mode: FS
    level: L1
    signals: {train_data: unchanged}
    bench: ${moving}
