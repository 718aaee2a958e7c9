format: 1
id: 3e.1
title: An announcement of level 1 takes back that of level NTC
purpose: >-
  STM X is in HS and has sent its max and system speeds, when an announcement of level 1 replaces that of its level. The
  on-board must order it to CS and delete both speeds. The STM must report CS in time.
origin: unisig
identity: "003"
source: SUBSET-074-2-3 3.1.0, test case 3e.1, page 170
include: [shared.yaml]
balises:
  announcement of level 1:
    - header: ${header}
      packets:
        - ${authority}
        - ${gradient}
        - ${speed profile}
        - Packet 41:
            {Q_DIR: 1, Q_SCALE: 1, D_LEVELTR: 200, M_LEVELTR: L1, L_ACKLEVELTR: 200,
             levels: [{M_LEVELTR: L0, L_ACKLEVELTR: 200}]}
    - header: ${header}
messages:
  system speed 170: {packets: [STM-15: {NID_STMSTATE: HS}, STM-17: {V_STMSYS: 34, D_STMSYS: 20}]}
onboard:
  requirements:
    - SUBSET-035 10.3.2.2 (A6, J4a)
    - SUBSET-035 10.3.2.4 (A6, J4a)
    - SUBSET-035 10.3.2.6
    - SUBSET-035 10.3.2.7 (J4a)
    - SUBSET-035 10.12.1.6
  margins:
    - {length: 7s - Ts4 - Ts5, why: both speeds must be shown before step 6 deletes them}
  notes:
    - ${note on the speeds}
    - where: Steps 4 and 5
      printed: Both are at T0 + 8s.
      reading: >-
        With 170 km/h permitted up to the border, 180 km/h beyond it is no target. So step 5 waits until the target of
        step 4 is shown.
    - where: Step 6
      printed: The target speed becomes 200 km/h.
      reading: That is the permitted speed too, so the DMI may as well show no target.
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
          time: T1
          text: The DMI shows a target speed of 180 km/h
          clause: SUBSET-035 10.12.1.1
    - step: 5
      text: STM X sends a system speed of 170 km/h for the last 200 m
      at: T1
      do: [send: system speed 170]
      expect:
        - signal: dmi_limits
          becomes: {permitted: 170}
          within: Ts5
          until: Treplaced
          text: The DMI shows a permitted speed of 170 km/h
          clause: SUBSET-035 10.12.1.4
    - step: 6
      text: The train passes an announcement of level 1
      at: T0 + 15s
      name: Treplaced
      do: [balises: announcement of level 1]
      expect:
        - message: CS order
          within: 1.5s
          text: The on-board orders STM X to CS
          clause: SUBSET-035 10.3.2.4 (J4a), 10.3.2.7
        - signal: dmi_limits
          becomes: {permitted: 200, target: {one_of: [200, {absent: true}]}}
          until: END
          text: The DMI shows a permitted speed of 200 km/h, and no lower target
          clause: SUBSET-035 10.12.1.6
    - step: 7
      text: STM X reports CS
      at: T0 + 18s
      do: [send: CS report]
      expect:
        - ${no FA order}
  end:
    stms: {X: CS}
    mode: FS
    level: L1
    signals: {train_data: unchanged}
    bench: ${moving}
stm:
  requirements:
    - SUBSET-035 9.2.1.1 (4a)
    - SUBSET-035 9.2.1.2 (4a)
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
      text: The on-board orders the STM to CS
      at: T0 + 10s
      do: [send: CS order]
      expect:
        - {message: CS report, within: 10s, text: The STM reports CS, clause: SUBSET-035 9.2.1.2 (4a)}
  end:
    stms: {X: CS}
    mode: FS
    level: L1
    bench: ${the on-board's side}
