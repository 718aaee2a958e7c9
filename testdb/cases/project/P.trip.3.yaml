format: 1
id: P.trip.3
title: Shunting during a National Trip Procedure trips the train
origin: project
source: STM Bench's own case, written from SUBSET-035 3.2.0. It is not UNISIG's
include: [shared.yaml]
purpose: >-
  The driver must not escape a national trip by selecting Shunting. The on-board must enter TR and order the STM to CS,
  although the level stays. The standard sets no time, so each output has 5 s.
onboard:
  requirements: [SUBSET-035 10.3.2.4, SUBSET-035 10.13.1.1, "SUBSET-026 4.6.3 [35]"]
  start:
    stms: {X: {state: DA, automatic: true}}
    mode: SN
    level: NTC ${X}
    signals: ${no brake}
  steps:
    - step: 1
      text: The driver opens the Main window
      do: [press: main]
      expect:
        - {signal: dmi_window, shows: {name: main}, text: The DMI shows it, clause: SUBSET-026 4.7.2}
    - step: 2
      text: STM X reports a National Trip Procedure
      name: T1
      do: [send: national trip]
    - step: 3
      text: The driver selects Shunting, within the 10 s for which that report holds
      at: T1 + 1s
      do: [press: shunting]
      expect:
        - {signal: dmi_status, becomes: {mode: TR}, text: The DMI shows mode TR, clause: "SUBSET-026 4.6.3 [35]"}
        - {signal: emergency_brake, becomes: true, for: 6s, clause: SUBSET-026 4.4.13.1.2}
        - {message: order to CS, text: STM X is ordered to CS unconditionally, clause: SUBSET-035 10.3.2.4 (L4a)}
  end: {stms: {X: CS}, mode: TR, level: unchanged, clause: SUBSET-035 10.3.2.4}
