format: 1
id: 5c.10
title: In SL the active STM also serves the level beyond the border
purpose: >-
  STM X is associated to both levels. At the border the on-board must report the level to each STM, and give no order.
origin: unisig
identity: "005"
source: SUBSET-074-2-5 3.1.0, test case 5c.10, page 177
include: [shared.yaml]
values:
  mode: SL
onboard:
  requirements:
    - SUBSET-035 10.5.1.1 a
  notes:
    - ${note on SL}
    - where: Step P1
      printed: STM(1) is associated to level NTC Y too.
      reading: An announcement makes that association (SUBSET-035 10.2.1.2 a).
  start:
    stms: {X: {state: DA}, Y: {state: CS}}
    mode: SL
    level: NTC ${X}
    speed: 36
    cab: none
    inputs: {direction: neutral}
    look_up: {"${Y}": [X, Y]}
  steps:
    - step: P1
      text: The train passes the announcement of level NTC Y
      do: [balises: announcement]
    - step: 1
      text: The train passes the border to level NTC Y
      at: T0 + 5s
      do: [balises: border]
      expect:
        - ${level Y told to X}
        - ${level Y told to Y}
        - ${no order to X}
        - ${no order to Y}
  end:
    stms: {X: DA, Y: CS}
    mode: unchanged
    level: NTC ${Y}
    signals: {train_data: unchanged}
    bench: ${the train}
