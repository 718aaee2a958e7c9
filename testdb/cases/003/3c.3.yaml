format: 1
id: 3c.3
title: The STM that the look-up table gives is not available
purpose: >-
  Level NTC Y is announced with no other level, and its STM has no power. The on-board must show a target speed of 0 at
  the border, and order none of the other STMs.
origin: unisig
identity: "003"
source: SUBSET-074-2-3 3.1.0, test case 3c.3, page 127
include: [shared.yaml]
values:
  NTC: ${Y}
onboard:
  requirements:
    - SUBSET-035 10.2.1.1
    - SUBSET-035 10.2.1.2 a
    - SUBSET-035 10.12.1.3
    - SUBSET-026 5.10.2.4.1 b
  notes:
    - where: Step 1
      printed: The max speed is shown as the target speed.
      reading: A target speed is the next lower limit ahead, whether the dial or the planning area shows it.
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
      text: The train passes the announcement of level NTC Y
      do: [balises: announcement without level 0]
      expect:
        - signal: dmi_limits
          becomes: {target: 0}
          within: Ts3
          until: END
          text: The DMI shows a target speed of 0 km/h
          clause: SUBSET-035 10.12.1.3
  end:
    stms: {X0: CS, X1: CS, X2: CS, Y: NP}
    mode: FS
    level: L1
    signals: {train_data: unchanged}
    bench: ${moving}
