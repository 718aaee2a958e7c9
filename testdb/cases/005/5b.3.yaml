format: 1
id: 5b.3
title: Another level NTC is announced after the STM max speed
purpose: >-
  STM Y has sent a max speed below that of the train when level NTC Z is announced instead. The on-board must order it
  to CS, and must not brake.
origin: unisig
identity: "005"
source: SUBSET-074-2-5 3.1.0, test case 5b.3, page 74
include: [shared.yaml]
balises:
  announcement of level Z:
    - header: ${header}
      packets: [Packet 41: {Q_DIR: 1, Q_SCALE: 1, D_LEVELTR: 2000, M_LEVELTR: NTC, NID_NTC: "${Z}", L_ACKLEVELTR: 0}]
    - header: ${header}
onboard:
  requirements:
    - SUBSET-035 8.6.1.2
    - SUBSET-035 10.12.1.1
  notes:
    - ${note on the approach}
    - ${note on the target speed}
    - ${note on the early brake}
    - where: Configuration
      printed: No STM is named for level NTC Z.
      reading: An STM Z is in CS, and follows its orders.
  start:
    stms: {X: {state: DA, connections: [dmi]}, Y: {state: HS}, Z: {state: CS, automatic: true}}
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
          until: T2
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
      text: STM Y sends a max speed of 60 km/h
      at: T1 + 0.5s
      do: [{send: max speed 60, stm: Y}]
      expect:
        - ${speeds unchanged}
        - ${no ETCS speeds}
    - step: 4
      text: The train passes an announcement of level NTC Z
      at: T1 + 100m
      name: T2
      do: [balises: announcement of level Z]
      expect:
        - message: CS order
          stm: Y
          time: T3
          text: The on-board orders STM Y to CS
          clause: SUBSET-035 10.3.2.4 (C4a), 10.3.2.7
        - signal: emergency_brake
          stays: false
          until: END
          text: The on-board does not apply the emergency brake
          clause: SUBSET-035 10.12.1.6 b
    - step: 5
      text: STM Y reports CS in time
      at: T3 + 5s
      do: [{send: CS report, stm: Y}]
      expect:
        - ${no FA order to Y}
  end:
    stms: {X: unchanged, Y: CS}
    mode: unchanged
    level: unchanged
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
      text: The national rules call for a max speed of 60 km/h
      at: T0 + 100m
      name: T1
      do: [{signal: national, value: {action: max_speed, speed: 60}}]
      expect:
        - {message: max speed 60, within: Ts8, text: The STM sends it, clause: SUBSET-035 8.6.1.2}
    - step: 3
      text: The on-board orders the STM to CS
      at: T1 + 100m
      do: [send: CS order]
      expect:
        - message: CS report
          within: 10s
          text: The STM reports CS to the STM Control Function
          clause: SUBSET-035 9.2.1.2 (4a)
  end:
    stms: {Y: CS}
    mode: unchanged
    level: unchanged
    bench: ${the on-board's side}
