format: 1
id: 5a.6
title: The STM in HS also serves the level that is announced next
purpose: >-
  STM Z is in HS for level NTC Z, and the look-up table has it for level NTC Y too. When that level is announced, the
  on-board must leave it in HS.
origin: unisig
identity: "005"
source: SUBSET-074-2-5 3.1.0, test case 5a.6, page 47
include: [shared.yaml]
onboard:
  requirements:
    - SUBSET-035 10.2.1.2 a
  notes:
    - where: Configuration
      printed: STM(1) and STM(3) are installed.
      reading: An STM Y is installed too, and switched off. It gives level NTC Y its number.
  start:
    stms: {X: {state: DA}, Y: {state: NP}, Z: {state: HS}}
    mode: SN
    level: NTC ${X}
    speed: 36
    look_up: {"${Y}": [Z]}
  steps:
    - step: 1
      text: The train passes the announcement of level NTC Y
      do: [balises: announcement]
      expect:
        - ${level Y announced}
        - {no_message: any order, stm: Z, for: 10s, text: STM Z gets no order, clause: SUBSET-035 10.2.1.2 a}
  end:
    stms: {X: DA, Z: HS}
    mode: unchanged
    level: unchanged
    signals: {train_data: unchanged}
    bench: ${the train}
