format: 1
id: 5b.1
title: The next STM fails before the border
purpose: >-
  STM Y sends its speeds in HS, which must not change the display in SN, and then fails. The on-board must tell the
  driver, and apply the emergency brake at the border.
origin: unisig
identity: "005"
source: SUBSET-074-2-5 3.1.0, test case 5b.1, page 57
include: [shared.yaml]
onboard:
  requirements:
    - SUBSET-035 8.6.1.2
    - SUBSET-035 8.6.1.3
    - SUBSET-035 10.12.1.1
    - SUBSET-035 10.12.1.3
    - SUBSET-035 10.14.1.1
  notes:
    - ${note on the approach}
    - ${note on the target speed}
    - ${note on the early brake}
    - where: Message 4
      printed: STM-15 has NID_STMSTATEORDER.
      reading: It has NID_STMSTATE.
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
      text: STM Y reports FA
      at: T1 + 100m
      name: T2
      do: [{send: FA report, stm: Y}]
      expect:
        - signal: dmi_texts
          becomes: {contains: [text: "${Y.name} failed"]}
          text: The DMI shows "${Y.name} failed"
          clause: SUBSET-035 10.14.1.1
    - step: 5
      text: The train passes the border to level NTC Y
      at: T2 + 120m
      name: T3
      do: [balises: border]
      expect:
        - ${level Y told to X}
        - message: conditional CS order
          text: The on-board orders STM X to CS conditionally
          clause: SUBSET-035 10.3.2.4 (A4b), 10.3.2.7
        - signal: emergency_brake
          becomes: true
          until: END
          text: The on-board applies the emergency brake
          clause: SUBSET-035 10.12.1.3, 10.12.2.1
  end:
    stms: {X: CS, Y: FA}
    mode: unchanged
    level: NTC ${Y}
    signals: {train_data: unchanged}
    bench: ${the train}
