format: 1
id: 5b.2
title: The next STM lowers its speeds, and the train is too fast at the border
purpose: >-
  STM Y sends a max speed and a system speed in HS, and then lower ones. In SN the on-board must not show them. At the
  border it must apply the emergency brake for the last max speed.
origin: unisig
identity: "005"
source: SUBSET-074-2-5 3.1.0, test case 5b.2, page 64
include: [shared.yaml]
onboard:
  requirements:
    - SUBSET-035 8.6.1.2
    - SUBSET-035 8.6.1.3
    - SUBSET-035 10.12.1.1
  notes:
    - ${note on the approach}
    - ${note on the target speed}
    - ${note on the early brake}
    - where: Message 1
      printed: NID_STM is that of STM(2).
      reading: It comes from STM(1), as the step says.
    - where: End conditions
      printed: STM(1) is in CS, though no step reports it.
      reading: It has been ordered to CS.
  start:
    stms: {X: {state: DA, connections: [dmi]}, Y: {state: HS}}
    mode: SN
    level: NTC ${X}
    speed: 72
    signals: {emergency_brake: false}
  steps:
    - step: P1
      text: The train passes the announcement of level NTC Y
      do: [balises: announcement]
    - step: 1
      text: STM X asks for a permitted speed of 160 km/h to be shown
      at: T0 + 1s
      name: Tcase
      do: [send: speeds]
      expect:
        - signal: dmi_supervision
          becomes: {permitted: {speed: 160, hook: true}}
          within: Ts7
          text: The DMI shows it as a hook
          clause: SUBSET-035 13.4.6.4
        - signal: brake
          stays: false
          until: T3
          text: The on-board does not brake so far from the announced border
          clause: SUBSET-035 10.12.1.1, SUBSET-026 4.5.2
    - step: 2
      text: STM Y sends a max speed of 120 km/h
      at: Tcase + 100m
      name: T1
      do: [{send: max speed 120, stm: Y}]
      expect:
        - ${speeds unchanged}
        - ${no ETCS speeds}
    - step: 3
      text: STM Y sends a system speed of 140 km/h, from 5000 m before the border
      at: T1 + 0.5s
      do: [{send: system speed 140, stm: Y}]
      expect:
        - ${speeds unchanged}
        - ${no ETCS speeds}
    - step: 4
      text: STM Y sends a max speed of 60 km/h
      at: T1 + 100m
      name: T2
      do: [{send: max speed 60, stm: Y}]
      expect:
        - ${speeds unchanged}
        - ${no ETCS speeds}
    - step: 5
      text: STM Y sends a system speed of 50 km/h, from 5000 m before the border
      at: T2 + 0.5s
      do: [{send: system speed 50, stm: Y}]
      expect:
        - ${speeds unchanged}
        - ${no ETCS speeds}
    - step: 6
      text: The train passes the border to level NTC Y
      at: T2 + 120m
      name: T3
      do: [balises: border]
      expect:
        - ${level Y told to X}
        - message: conditional CS order
          text: The on-board orders STM X to CS conditionally
          clause: SUBSET-035 10.3.2.4 (A4b), 10.3.2.7
        - ${level Y told to Y}
        - signal: emergency_brake
          becomes: true
          until: END
          text: The on-board applies the emergency brake
          clause: SUBSET-035 10.12.2.1
  end:
    stms: {X: CS, Y: HS}
    mode: unchanged
    level: NTC ${Y}
    signals: {train_data: unchanged}
    bench: ${the train}
stm:
  requirements:
    - SUBSET-035 9.3.1.4 b
  applies: {sends_speeds: true}
  variants:
    - - {name: as the new STM, values: {X: 200}}
  notes:
    - ${note on national rules}
    - where: End conditions
      printed: The level is NTC Y.
      reading: No step for the STM changes it.
    - ${note on the other level}
  start:
    stms: {Y: {state: HS}}
    mode: SN
    level: NTC ${X}
    speed: 72
  steps:
    - step: 1
      text: The national rules call for a max speed of 120 km/h
      do: [{signal: national, value: {action: max_speed, speed: 120}}]
      expect:
        - {message: max speed 120, within: Ts8, text: The STM sends it, clause: SUBSET-035 8.6.1.2}
    - step: 2
      text: The national rules call for a system speed of 140 km/h, from 5000 m before the border
      at: T0 + 0.5s
      do: [{signal: national, value: {action: system_speed, speed: 140, distance: 5000}}]
      expect:
        - {message: system speed 140, within: Ts9, text: The STM sends it, clause: SUBSET-035 8.6.1.3}
    - step: 3
      text: The national rules call for a max speed of 60 km/h
      at: T0 + 100m
      name: T1
      do: [{signal: national, value: {action: max_speed, speed: 60}}]
      expect:
        - {message: max speed 60, within: Ts8, text: The STM sends it, clause: SUBSET-035 8.6.1.2}
    - step: 4
      text: The national rules call for a system speed of 50 km/h, from 5000 m before the border
      at: T1 + 0.5s
      do: [{signal: national, value: {action: system_speed, speed: 50, distance: 5000}}]
      expect:
        - {message: system speed 50, within: Ts9, text: The STM sends it, clause: SUBSET-035 8.6.1.3}
  end:
    stms: {Y: HS}
    mode: unchanged
    level: unchanged
    bench: ${the on-board's side}
