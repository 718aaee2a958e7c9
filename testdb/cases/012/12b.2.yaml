format: 1
id: 12b.2
title: Shunting during a National Trip Procedure trips the train
purpose: >-
  The driver selects Shunting while the active STM reports a trip. The on-board must enter TR and order the STM to CS
  unconditionally. The STM must follow although its trip goes on.
origin: unisig
identity: "012"
source: SUBSET-074-2-12 3.1.0, test case 12b.2, page 31
include: [shared.yaml]
messages:
  national trip: {packets: [STM-15: {NID_STMSTATE: DA}, STM-18: {}]}
  TR and CS order: {packets: [STM-5: {M_LEVEL: NTC, NID_NTC: "${X}", M_MODESTM: TR}, STM-14: {NID_STMSTATEORDER: U-CS}]}
onboard:
  requirements:
    - SUBSET-035 10.3.2.2 (DA to CS)
    - SUBSET-035 10.3.2.4 (L4a)
    - SUBSET-035 10.3.2.7 (L4a)
    - SUBSET-035 10.13.1.1
    - SUBSET-026 4.6.3 [35]
    - SUBSET-026 5.6.2.2 (D030, A030)
  notes:
    - where: Step P1
      printed: The driver selects Shunting 5 s after the report.
      reading: The Main window is opened beforehand, so that one touch is left.
    - where: Step 3
      printed: No limit, which would be 5 s.
      reading: It is watched for 10 s, as in 12c.1, so that the time-out of the order (C16) has safely passed.
    - where: End conditions
      printed: The brake status is unchanged.
      reading: In TR the emergency brake is commanded (SUBSET-026 4.4.13.1.2), and that is expected.
    - ${note on the brake status}
  start:
    stms: {X: {state: DA, connections: [dmi]}, Y: {state: CS}}
    mode: SN
    level: NTC ${X}
    signals: ${brakes released}
  steps:
    - step: P1
      text: The driver opens the Main window
      do: [press: main]
      expect:
        - {signal: dmi_window, shows: {name: main}, text: The DMI shows it, clause: SUBSET-026 4.7.2}
    - step: 1
      text: STM X reports a National Trip Procedure
      name: Tcase
      do: [send: national trip]
    - step: 2
      text: The driver selects Shunting
      at: Tcase + 5s
      do: [press: shunting]
      expect:
        - message: TR and CS order
          within: Ts2
          time: T1
          text: The on-board reports TR and orders STM X to CS
          clause: SUBSET-035 10.3.2.4 (L4a), 10.3.2.7, 10.5.1.1 a
        - signal: dmi_status
          becomes: {acknowledge: trip}
          within: Ts4
          text: The driver is asked to acknowledge the trip
          clause: SUBSET-026 4.6.3 [35]
    - step: 3
      text: STM X reports CS in time
      at: T1 + 5s
      do: [send: CS report]
      expect:
        - {no_message: FA order, for: 10s, text: STM X is not ordered to FA, clause: SUBSET-035 10.3.2.4 (C16)}
  end:
    stms: {X: CS, Y: CS}
    connections: {X: {dmi: unchanged}}
    mode: TR
    level: unchanged
    signals: {train_data: unchanged, train_commands: "${switch closed}", emergency_brake: true}
    bench: ${the train}
stm:
  requirements:
    - SUBSET-035 9.2.1.1 (DA to CS)
    - SUBSET-035 9.2.1.2 (4a)
  applies: {national_trip: true}
  notes:
    - where: End conditions
      printed: The DMI connection is unchanged.
      reading: In CS the STM may close it (SUBSET-035 8.7.1.2), so it is not judged.
  start:
    stms: {X: {state: DA}}
    mode: SN
    level: NTC ${X}
  steps:
    - step: 1
      text: The national system trips the train
      do: [{signal: national, value: {action: trip}}]
      expect:
        - message: national trip
          within: Ts5
          time: T1
          text: The STM reports a National Trip Procedure
          clause: SUBSET-035 9.2.1.3
    - step: 2
      text: The on-board reports TR and orders the STM to CS
      at: T1 + 8s
      do: [send: TR and CS order]
      expect:
        - {message: CS report, within: 10s, text: The STM reports CS, clause: SUBSET-035 9.2.1.2 (4a)}
  end:
    stms: {X: CS}
    mode: TR
    level: unchanged
    bench: ${the on-board's side}
