format: 1
id: 5a.7
title: The active STM also serves the announced level
purpose: >-
  The look-up table puts the active STM X before STM Y for level NTC Y. When that level is announced, the on-board must
  give no order.
origin: unisig
identity: "005"
source: SUBSET-074-2-5 3.1.0, test case 5a.7, page 52
include: [shared.yaml]
onboard:
  requirements:
    - SUBSET-035 10.2.1.2 a
  start:
    stms: {X: {state: DA}, Y: {state: CS}}
    mode: SN
    level: NTC ${X}
    speed: 36
    look_up: {"${Y}": [X, Y]}
  steps:
    - step: 1
      text: The train passes the announcement of level NTC Y
      do: [balises: announcement]
      expect:
        - ${level Y announced}
        - ${no order to X}
        - ${no order to Y}
  end:
    stms: {X: DA, Y: CS}
    mode: unchanged
    level: unchanged
    signals: {train_data: unchanged}
    bench: ${the train}
