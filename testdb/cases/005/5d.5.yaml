format: 1
id: 5d.5
title: The driver selects a level that the active STM also serves
purpose: >-
  The look-up table puts the active STM X before STM Y for level NTC Y. When the driver selects it, the on-board must
  report the level to each STM, and give no order.
origin: unisig
identity: "005"
source: SUBSET-074-2-5 3.1.0, test case 5d.5, page 220
include: [shared.yaml]
onboard:
  requirements:
    - SUBSET-035 10.2.1.2 c
    - SUBSET-035 10.5.1.1 a
  notes:
    - where: End conditions
      printed: The DMI, TIU, BIU and juridical connections are not established.
      reading: No step closes them, and STM X stays active. They must be unchanged.
  start:
    stms:
      X: {state: DA, connections: [dmi, tiu, biu, juridical]}
      Y: {state: CS, connections: [dmi, tiu, biu, juridical]}
    mode: SN
    level: NTC ${X}
    look_up: {"${Y}": [X, Y]}
  steps:
    - step: 1
      text: The driver selects level NTC Y
      do: [press: "level:NTC ${Y}"]
      expect:
        - ${level Y told to X}
        - ${level Y told to Y}
        - ${no order to X}
        - ${no order to Y}
  end:
    stms: {X: DA, Y: CS}
    connections: {X: "${all unchanged}", Y: "${all unchanged}"}
    mode: SN
    level: NTC ${Y}
    signals: {train_data: unchanged}
    bench: ${the train}
