format: 1
id: 3b.1
title: The STM max speed is supervised up to the DA report
purpose: >-
  STM X sends a max speed in HS, and then a lower one that the train exceeds. The on-board must show each as the target
  speed, apply the service brake, and release it only when X reports DA beyond the border.
origin: unisig
identity: "003"
source: SUBSET-074-2-3 3.1.0, test case 3b.1, page 70
include: [shared.yaml]
values:
  distance: 230
messages:
  max speed 30: {packets: [STM-15: {NID_STMSTATE: HS}, STM-16: {V_STMMAX: 6}]}
onboard:
  requirements:
    - SUBSET-035 8.6.1.2
    - SUBSET-035 10.3.2.2 (A9)
    - SUBSET-035 10.3.2.4 (A9)
    - SUBSET-035 10.3.2.6
    - SUBSET-035 10.5.1.1 a
    - SUBSET-035 10.12.1.1
    - SUBSET-035 10.12.1.2
    - SUBSET-035 10.12.2.1
  applies: {service_brake: true}
  margins:
    - {length: 4s - Ts4, why: the speed of step 5 must be shown before the border}
    - {length: 4s - Ts24, why: the brake of step 6 must come before the border}
  notes:
    - ${note on the distance}
    - ${note on the speeds}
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
        - message: HS order
          within: 1.5s
          time: T1
          text: The on-board orders STM X to HS
          clause: SUBSET-035 10.3.2.4 (A6)
    - step: 2
      text: STM X reports HS
      at: T1 + 5s
      do: [send: HS report]
      expect:
        - ${no FA order}
    - step: 3
      text: The driver acknowledges the level
      at: T1 + 7s
      do: [press: ack]
      expect:
        - ${no FA order}
    - step: 4
      text: STM X sends a max speed of 180 km/h
      at: T1 + 8s
      do: [send: max speed 180]
      expect:
        - signal: dmi_limits
          becomes: {target: 180}
          within: Ts4
          until: Tlower
          text: The DMI shows a target speed of 180 km/h
          clause: SUBSET-035 10.12.1.1
    - step: 5
      text: STM X lowers it to 30 km/h
      at: T1 + 16s
      name: Tlower
      do: [send: max speed 30]
      expect:
        - signal: dmi_limits
          becomes: {target: 30}
          within: Ts4
          until: Tborder
          text: The DMI shows a target speed of 30 km/h
          clause: SUBSET-035 10.12.1.2
    - step: 6
      text: The train is too fast for that speed
      expect:
        - signal: service_brake
          becomes: true
          within: Ts24
          until: Tda
          text: The on-board applies the service brake
          clause: SUBSET-035 10.12.1.1, 10.12.2.1
    - step: 7
      text: The train passes the border to level NTC X
      at: T1 + 20s
      name: Tborder
      do: [balises: border]
      expect:
        - {message: DA order, time: T2, text: The on-board orders STM X to DA, clause: SUBSET-035 10.3.2.4 (A9)}
        - ${SN reported}
        - signal: dmi_limits
          becomes: {absent: true}
          for: 5s
          text: The DMI no longer shows the STM max speed
          clause: SUBSET-026 4.7.2
    - step: 8
      text: STM X reports DA
      at: T2 + 3s
      name: Tda
      do: [send: DA report]
      expect:
        - signal: service_brake
          becomes: false
          until: END
          text: The on-board releases the service brake
          clause: SUBSET-035 10.12.2.1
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
