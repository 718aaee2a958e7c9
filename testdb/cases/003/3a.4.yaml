format: 1
id: 3a.4
title: The announcement of a level without an available STM sets the target speed to 0
purpose: >-
  Level NTC Y is announced with no other level, and STM Y is not available. The on-board must show the announcement and
  a target speed of 0 at the border, and leave STM X alone.
origin: unisig
identity: "003"
source: SUBSET-074-2-3 3.1.0, test case 3a.4, page 41
include: [shared.yaml]
values:
  NTC: ${Y}
onboard:
  requirements:
    - SUBSET-035 10.2.1.2 a
    - SUBSET-035 10.12.1.3
  notes:
    - where: Configuration
      printed: STM Y is not installed.
      reading: >-
        SUBSET-035 10.12.1.3 sets the max speed to 0 only for an STM that is connected or known as installed. So Y is
        known as installed, and has no power.
      open: true
    - where: Steps 1 and 2
      printed: They have no time limit.
      reading: >-
        Each has 5 s, and step 2 has Ts3 where that is longer, as in 3c.3. The target speed is the next lower limit
        ahead, whether the dial or the planning area shows it.
  start:
    stms: {X: {state: CS}, Y: {state: NP}}
    mode: FS
    level: L1
    speed: 36
  steps:
    - step: 1
      text: The train passes the announcement of level NTC Y
      do: [balises: announcement without level 0]
      expect:
        - signal: dmi_status
          becomes: {announcement: "NTC ${Y}"}
          text: The DMI announces the level ${Y.name}
          clause: SUBSET-026 5.10.1.3
    - step: 2
      text: STM Y is not available, so its max speed is 0
      expect:
        - signal: dmi_limits
          becomes: {target: 0}
          within: max(5s, Ts3)
          until: END
          text: The DMI shows a target speed of 0 km/h
          clause: SUBSET-035 10.12.1.3
    - step: 3
      text: The driver acknowledges the level
      at: T0 + 7s
      do: [press: ack]
      expect:
        - ${no FA order}
  end:
    stms: {X: CS, Y: NP}
    mode: FS
    level: L1
    signals: {train_data: unchanged}
    bench: ${moving}
