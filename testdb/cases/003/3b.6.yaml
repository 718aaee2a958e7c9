format: 1
id: 3b.6
title: An STM that sent a max speed does not report DA
purpose: >-
  STM X sends a max speed in HS, and ignores the order to DA at the border. After 5 s the on-board must order it to FA,
  apply the emergency brake and tell the driver.
origin: unisig
identity: "003"
source: SUBSET-074-2-3 3.1.0, test case 3b.6, page 90
include: [shared.yaml]
values:
  distance: 230
onboard:
  requirements:
    - SUBSET-035 10.3.2.6
    - SUBSET-035 10.3.2.2 (D16)
    - SUBSET-035 10.3.2.4 (D16)
    - SUBSET-035 10.3.3.4
    - SUBSET-035 10.3.3.8
    - SUBSET-035 10.5.1.1 a
    - SUBSET-035 10.12.1.1
    - SUBSET-035 10.12.2.1
    - SUBSET-035 10.12.2.2
  provokes: [state-report-timeout]
  notes:
    - ${note on the distance}
    - ${note on the speeds}
    - where: Header
      printed: The max speeds are 180 and 60 km/h.
      reading: The steps send only the first.
    - where: Step 6
      printed: A safe action, and the driver is told that the STM is not available.
      reading: >-
        The safe action is the emergency brake (SUBSET-035 10.3.3.4). The failure must be shown too (10.14.1.1), and
        hides other texts until it is acknowledged. So either text counts here, and step 6a acknowledges the failure, as
        in 3a.6.
    - ${note on the order}
  start:
    stms: {X: {state: CS}}
    mode: FS
    level: L1
    speed: 36
    max_speed: 200
    signals: {emergency_brake: false, dmi_limits: {permitted: {min: 200}}}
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
      at: T0 + 10s
      do: [send: max speed 180]
      expect:
        - signal: dmi_limits
          becomes: {target: 180}
          within: Ts4
          until: Tborder
          text: The DMI shows a target speed of 180 km/h
          clause: SUBSET-035 10.12.1.1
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
          text: The DMI no longer shows the STM max speed
          clause: SUBSET-026 4.7.2
    - step: 6
      text: STM X does not report DA
      at: T1
      expect:
        - message: FA order
          not_before: 5s
          within: 5s + 5s
          text: The on-board orders STM X to FA
          clause: SUBSET-035 10.3.2.4 (D16)
        - signal: emergency_brake
          becomes: true
          not_before: 5s
          within: 5s + 5s
          until: END
          text: The on-board applies the emergency brake
          clause: SUBSET-035 10.3.3.4
        - signal: dmi_texts
          becomes: {contains: [text: {one_of: ["${X.name} failed", "${X.name} is not available"]}]}
          not_before: 5s
          within: 5s + Ts21
          text: The DMI shows that ${X.name} has failed or is not available
          clause: SUBSET-035 10.3.3.8, 10.14.1.1
    - step: 6a
      text: The driver acknowledges the failure
      do: [press: ack]
      expect:
        - signal: dmi_texts
          shows: {contains: [text: "${X.name} is not available"]}
          within: Ts22
          until: END
          text: The DMI shows "${X.name} is not available"
          clause: SUBSET-035 10.3.3.8
  end:
    stms: {X: FA}
    mode: SN
    level: NTC ${X}
    signals: {train_data: unchanged}
    bench: ${moving}
