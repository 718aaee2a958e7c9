format: 1
id: 3b.3
title: The STM system speed is supervised up to the border
purpose: >-
  STM X sends a system speed for the last 100 m before the border, and then a lower one that the train exceeds. The
  on-board must include each in the permitted speed, apply the service brake, and release it at the border.
origin: unisig
identity: "003"
source: SUBSET-074-2-3 3.1.0, test case 3b.3, page 82
include: [shared.yaml]
values:
  distance: 230
messages:
  system speed 170: {packets: [STM-15: {NID_STMSTATE: HS}, STM-17: {V_STMSYS: 34, D_STMSYS: 10}]}
  system speed 30: {packets: [STM-15: {NID_STMSTATE: HS}, STM-17: {V_STMSYS: 6, D_STMSYS: 10}]}
onboard:
  requirements:
    - SUBSET-035 8.6.1.3
    - SUBSET-035 10.3.2.2 (A9)
    - SUBSET-035 10.3.2.4 (A9)
    - SUBSET-035 10.3.2.6
    - SUBSET-035 10.5.1.1 a
    - SUBSET-035 10.12.1.4
    - SUBSET-035 10.12.1.5
  applies: {service_brake: true}
  margins:
    - {length: 2s - Ts5, why: the speed of step 4 must be shown before the border}
    - {length: 2s - Ts25, why: the brake of step 4 must come before the border}
  notes:
    - ${note on the distance}
    - ${note on the speeds}
    - where: Step 6
      printed: The STM reports DA at T0 + 23s, though the order has until T0 + 25s. The output is on the TIU.
      reading: The report waits for the order. No FA order may follow on the bus.
    - ${note on the order}
  start:
    stms: {X: {state: CS}}
    mode: FS
    level: L1
    speed: 36
    max_speed: 200
    signals: {service_brake: false, dmi_limits: {permitted: {min: 200}}}
  steps:
    - step: 1
      text: The train passes the announcement of level NTC X
      do: [balises: announcement]
      expect:
        - {message: HS order, within: 1.5s, text: The on-board orders STM X to HS, clause: SUBSET-035 10.3.2.4 (A6)}
    - step: 2
      text: STM X reports HS, with a system speed of 170 km/h
      at: T0 + 5s
      do: [send: system speed 170]
      expect:
        - ${no FA order}
        - signal: dmi_limits
          becomes: {permitted: 170}
          within: Ts5
          until: Tlower
          text: The DMI shows a permitted speed of 170 km/h
          clause: SUBSET-035 10.12.1.4
    - step: 3
      text: The driver acknowledges the level
      at: T0 + 7s
      do: [press: ack]
      expect:
        - ${no FA order}
    - step: 4
      text: STM X lowers it to 30 km/h
      at: T0 + 18s
      name: Tlower
      do: [send: system speed 30]
      expect:
        - signal: dmi_limits
          becomes: {permitted: 30}
          within: Ts5
          until: Tborder
          text: The DMI shows a permitted speed of 30 km/h
          clause: SUBSET-035 10.12.1.5
        - signal: service_brake
          becomes: true
          within: Ts25
          until: Tborder
          text: The on-board applies the service brake
          clause: SUBSET-035 10.12.1.4
    - step: 5
      text: The train passes the border to level NTC X
      at: T0 + 20s
      name: Tborder
      do: [balises: border]
      expect:
        - {message: DA order, time: T1, text: The on-board orders STM X to DA, clause: SUBSET-035 10.3.2.4 (A9)}
        - ${SN reported}
        - signal: dmi_limits
          becomes: {absent: true}
          for: 5s
          text: The DMI no longer shows the STM system speed
          clause: SUBSET-026 4.7.2
        - signal: service_brake
          becomes: false
          until: END
          text: The on-board releases the service brake
          clause: SUBSET-035 10.12.1.4
    - step: 6
      text: STM X reports DA
      at: max(T0 + 23s, T1)
      do: [send: DA report]
      expect:
        - ${no FA order}
  end:
    stms: {X: DA}
    mode: SN
    level: NTC ${X}
    signals: {train_data: unchanged}
    bench: ${moving}
stm:
  requirements:
    - SUBSET-035 9.2.1.1 (9)
    - SUBSET-035 9.2.1.2 (9)
    - SUBSET-035 9.3.1.4 c
  start:
    stms: {X: {state: CS}}
    mode: FS
    level: L1
    speed: 36
  steps:
    - step: 1
      text: The on-board orders the STM to HS
      do: [send: HS order]
      expect:
        - {message: HS report, within: 10s, text: The STM reports HS, clause: SUBSET-035 9.2.1.2 (6)}
    - step: 2
      text: The on-board orders the STM to DA and reports SN in its level
      at: T0 + 20s
      do: [send: DA order and SN]
      expect:
        - {message: DA report, within: 5s, text: The STM reports DA, clause: SUBSET-035 9.2.1.2 (9)}
  end:
    stms: {X: DA}
    mode: SN
    level: NTC ${X}
    bench: ${the on-board's side}
