format: 1
id: 3b.9
title: The driver selects level 0 before the STM has reported DA
purpose: >-
  STM X sends two max speeds in HS. The train stops just beyond the border, and the driver selects level 0 while the DA
  report is still due. The on-board must wait for that report, and then order X to CS.
origin: unisig
identity: "003"
source: SUBSET-074-2-3 3.1.0, test case 3b.9, page 98
include: [shared.yaml]
values:
  distance: 230
messages:
  max speed 60: {packets: [STM-15: {NID_STMSTATE: HS}, STM-16: {V_STMMAX: 12}]}
  standstill: {packets: [STM-8: {V_EST: 0}]}
  UN: {packets: [STM-5: {M_LEVEL: L0, M_MODESTM: UN}]}
onboard:
  requirements:
    - SUBSET-035 10.3.2.2 (K4a)
    - SUBSET-035 10.3.2.4 (K4a)
    - SUBSET-035 10.3.2.6
    - SUBSET-035 10.3.3.1
    - SUBSET-035 10.5.1.1 a
    - SUBSET-035 10.12.1.1
    - SUBSET-035 10.12.1.2
    - SUBSET-035 10.12.2.1
    - SUBSET-035 10.12.2.3
  margins:
    - {length: 2s - Ts4, why: the speed of step 4 must be shown before step 5 replaces it}
  notes:
    - ${note on the distance}
    - ${note on the speeds}
    - where: Step 9
      printed: The driver selects level 0 at T1 + 2s.
      reading: >-
        Step 8a opens the list of levels as soon as the train stands, so that one touch is left. The CS order must wait
        for the DA report (SUBSET-035 10.3.3.1).
    - ${note on the order}
  start:
    stms: {X: {state: CS}}
    mode: FS
    level: L1
    speed: 36
    max_speed: 200
    signals: {dmi_limits: {permitted: {min: 200}}}
  steps:
    - step: 1
      text: The train passes the announcement of level NTC X
      do: [balises: announcement]
      expect:
        - {message: HS order, within: 1.5s, text: The on-board orders STM X to HS, clause: SUBSET-035 10.3.2.4 (A6)}
    - step: 2
      text: STM X reports HS
      at: T0 + 5s
      do: [send: HS report]
      expect:
        - ${no FA order}
    - step: 3
      text: The driver acknowledges the level
      at: T0 + 7s
      do: [press: ack]
      expect:
        - ${no FA order}
    - step: 4
      text: STM X sends a max speed of 180 km/h
      at: T0 + 8s
      do: [send: max speed 180]
      expect:
        - signal: dmi_limits
          becomes: {target: 180}
          within: Ts4
          text: The DMI shows a target speed of 180 km/h
          clause: SUBSET-035 10.12.1.1
    - step: 5
      text: STM X lowers it to 60 km/h
      at: T0 + 10s
      do: [send: max speed 60]
      expect:
        - signal: dmi_limits
          becomes: {target: 60}
          within: Ts4
          until: Tborder
          text: The DMI shows a target speed of 60 km/h
          clause: SUBSET-035 10.12.1.2
    - step: 6
      text: The driver slows the train at 0.5 m/s²
      at: T0 + 11s
      do: [{signal: motion, value: {speed: 0, acceleration: 0.5}}]
    - step: 7
      text: The train passes the border to level NTC X
      at: T0 + 30s
      name: Tborder
      do: [balises: border]
      expect:
        - {message: DA order, time: T1, text: The on-board orders STM X to DA, clause: SUBSET-035 10.3.2.4 (A9)}
        - ${SN reported}
        - signal: dmi_limits
          becomes: {absent: true}
          until: Tlevel
          text: The DMI no longer shows the STM max speed
          clause: SUBSET-026 4.7.2
    - step: 8
      text: The train comes to a stand
      at: T0 + 31s
      expect:
        - {message: standstill, within: 1s, text: The odometer shows the standstill, clause: SUBSET-035 12.2.1.1}
    - step: 8a
      text: The driver opens the list of levels
      at: T0 + 31s
      do: [press: level]
    - step: 9
      text: The driver selects level 0
      at: T1 + 2s
      name: Tlevel
      do: [press: "level:L0"]
      expect:
        - {message: UN, text: The on-board reports UN in level 0, clause: SUBSET-035 10.5.1.1 a}
        - {no_message: CS order, until: Tda, text: STM X is not ordered to CS yet, clause: SUBSET-035 10.3.3.1}
    - step: 10
      text: STM X reports DA
      at: T1 + 4s
      name: Tda
      do: [send: DA report]
      expect:
        - message: CS order
          within: Ts20
          time: T2
          text: The on-board orders STM X to CS
          clause: SUBSET-035 10.3.2.4 (K4a)
    - step: 11
      text: STM X reports CS
      at: T2 + 5s
      do: [send: CS report]
      expect:
        - ${no FA order}
  end:
    stms: {X: CS}
    mode: UN
    level: L0
    signals: {train_data: unchanged}
    bench: ${standing}
