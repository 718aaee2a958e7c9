format: 1
id: 12a.2
title: The ETCS override lasts across a border to level NTC
purpose: >-
  The driver selects the override in level 1, and the train then passes the announcement and the border of level NTC X.
  The on-board must tell the STM of the override, and of its end only when its time is up.
origin: unisig
identity: "012"
source: SUBSET-074-2-12 3.1.0, test case 12a.2, page 15
include: [shared.yaml]
balises:
  announcement alone:
    - header: ${header}
      packets: [Packet 41: {Q_DIR: 1, Q_SCALE: 1, D_LEVELTR: 2000, M_LEVELTR: NTC, NID_NTC: "${X}", L_ACKLEVELTR: 0}]
    - header: ${header}
onboard:
  requirements:
    - SUBSET-035 10.10.2.3 a
  margins:
    - length: ${T_NVOVTRP} - Ts1 - 56.5s
      why: The border must come while the override lasts, if the order to HS takes 1.5 s
  notes:
    - ${note on the mode}
    - ${note on the national values}
    - where: Starting conditions
      printed: The train runs at 144 km/h.
      reading: >-
        The national values allow the override up to 100 km/h, and SR up to 40 km/h. It runs at 36 km/h, and the border
        group makes the transition where the train then is.
    - where: Telegram B3
      printed: It has an authority, a gradient and a speed profile.
      reading: >-
        They are left out. An authority would end the override at once (SUBSET-026 5.8.4.1 e), but the header and step 7
        have it last.
      open: true
  start:
    stms: {X: {state: CS}}
    mode: FS
    level: L1
    speed: 36
    signals: {train_commands: "${switch closed}"}
  steps:
    - step: P1
      text: The train passes a group with national values for the override
      do: [balises: national values]
    - step: 1
      text: The driver selects the override
      at: T0 + 2s
      name: Tcase
      do: [press: override, press: eoa]
      expect:
        - message: override active
          within: Ts1
          text: STM X is told that the override is active
          clause: SUBSET-035 10.10.2.3 a
        - message: SR in level 1
          within: Ts2
          text: The on-board reports SR to STM X
          clause: SUBSET-035 10.5.1.1 a, SUBSET-026 5.8.3.1 a
    - step: 2
      text: The train passes the announcement of level NTC X
      at: Tcase + Ts1 + 5s
      do: [balises: announcement alone]
      expect:
        - {message: HS order, time: T1, text: The on-board orders STM X to HS, clause: SUBSET-035 10.3.2.4 (A6)}
    - step: 3
      text: STM X reports HS
      at: T1 + 3s
      name: T2
      do: [send: HS report]
    - step: 4
      text: The train passes the border to level NTC X
      at: T2 + 47s
      name: T3
      do: [balises: border]
      expect:
        - signal: dmi_status
          becomes: {acknowledge: level}
          time: Tasked
          text: The driver is asked to acknowledge the level
          clause: SUBSET-026 5.10.4.1 b
        - message: DA order and SN
          time: T4
          text: The on-board orders STM X to DA and reports SN in its level
          clause: SUBSET-035 10.3.2.4 (A9), 10.5.1.1 a
    - step: 5
      text: The driver acknowledges the level
      at: max(T3 + 3s, Tasked)
      do: [press: ack]
      expect:
        - signal: dmi_status
          becomes: {acknowledge: {absent: true}}
          text: The request is gone
          clause: DMI 3.6.0 5.4.1
    - step: 6
      text: STM X reports DA in time
      at: T4 + 3s
      do: [send: DA report]
    - step: 7
      text: The time for the override runs out
      at: Tcase
      expect:
        - message: override over
          not_before: ${T_NVOVTRP}
          within: ${T_NVOVTRP} + Ts1
          text: STM X is told that the override is over
          clause: SUBSET-035 10.10.2.3 a
  end:
    stms: {X: DA}
    mode: SN
    level: NTC ${X}
    signals: {train_data: unchanged, train_commands: "${switch closed}"}
    bench: ${the train}
