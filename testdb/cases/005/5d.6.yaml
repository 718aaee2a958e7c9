format: 1
id: 5d.6
title: The driver changes the level during a national trip
purpose: >-
  STM X has stopped the train and still reports its trip when the driver selects level NTC Y. It must stay in DA until
  the trip ends. The on-board must hold the brake until X reports CS, and then order STM Y to DA.
origin: unisig
identity: "005"
source: SUBSET-074-2-5 3.1.0, test case 5d.6, page 224
include: [shared.yaml]
values:
  objects kept until: Tcs
onboard:
  requirements:
    - SUBSET-035 8.7.1.2
    - SUBSET-035 10.2.1.2 c
    - SUBSET-035 10.3.2.2 (DA to CS, CS to DA)
    - SUBSET-035 10.3.2.4 (B4b, A9)
    - SUBSET-035 10.3.2.6
    - SUBSET-035 10.3.2.7 (B4b)
    - SUBSET-035 10.5.1.1 a
    - SUBSET-035 13.2.1.2
    - SUBSET-035 10.3.3.3
    - SUBSET-035 10.13.1.1
  notes:
    - where: Steps P1 to P4
      printed: The train has been stopped by a trip of STM(1), whose objects are shown.
      reading: >-
        These steps bring that about, with the messages of 5c.7. The trip is reported again just before the selection,
        so that it is still active (SUBSET-035 10.13.1.1).
    - ${note on the Main window}
    - ${note on idle messages}
  start:
    stms:
      X: {state: DA, connections: [dmi, tiu, biu, juridical]}
      Y: {state: CS, connections: [dmi, tiu, biu, juridical]}
    mode: SN
    level: NTC ${X}
    look_up: {"${Y}": [Y]}
    signals: {emergency_brake: false}
  steps:
    - step: P1
      text: STM X asks for a button, an indicator and a text
      do: [send: trip objects]
      expect:
        - ${button shown}
        - ${indicator shown}
        - ${text shown}
    - step: P2
      text: STM X trips the train and commands the brakes
      do: [send: national trip, send: brake command]
      expect:
        - signal: emergency_brake
          becomes: true
          until: Tcs
          time: Tbraked
          text: The on-board applies the emergency brake
          clause: SUBSET-035 5.2.5
    - step: P3
      text: The driver opens the list of levels
      at: Tbraked
      do: [press: level]
    - step: P4
      text: STM X reports a National Trip Procedure
      name: Ttrip
      do: [send: national trip]
    - step: 1
      text: The driver selects level NTC Y
      at: Ttrip + 1s
      do: [press: "level:NTC ${Y}"]
      expect:
        - message: status in level Y
          within: Ts13
          text: The on-board reports SN in level NTC Y to STM X
          clause: SUBSET-035 10.5.1.1 a
        - message: conditional CS order
          within: Ts13
          time: T1
          text: The on-board orders STM X to CS conditionally
          clause: SUBSET-035 10.3.2.4 (B4b), 10.3.2.7
        - ${level Y told to Y}
    - step: 1a
      text: The driver closes the Main window
      at: T1 + 1s
      do: [press: close]
    - step: 2
      text: STM X reports a National Trip Procedure
      at: T1 + 4s
      do: [send: national trip]
    - step: 3
      text: STM X reports CS in time
      at: T1 + 12s
      name: Tcs
      do: [{send: CS report, alone: true}]
      expect:
        - {message: DA order, stm: Y, time: T2, text: The on-board orders STM Y to DA, clause: SUBSET-035 10.3.2.4 (A9)}
        - signal: emergency_brake
          becomes: false
          until: END
          text: The on-board releases the emergency brake
          clause: SUBSET-035 10.3.3.3
        - ${buttons gone}
        - ${indicators gone}
        - ${texts gone}
        - ${brake symbol gone}
    - step: 4
      text: STM X reports CS on its other connections
      at: T1 + 13s
      do:
        - {send: CS report, via: biu}
        - {send: CS report, via: tiu}
        - {send: CS report, via: dmi}
        - {send: CS report, via: juridical}
    - step: 5
      text: STM X closes all its connections but STM Control
      at: T1 + 14s
      do: [disconnect: biu, disconnect: tiu, disconnect: dmi, disconnect: juridical]
      expect:
        - {no_disconnect: control, for: 10s, text: The STM Control connection stays open, clause: SUBSET-035 8.7.1.2}
    - step: 6
      text: STM Y reports DA in time
      at: T2 + 3s
      do: [{send: DA report, stm: Y, alone: true}]
      expect:
        - ${no FA order to Y}
    - step: 7
      text: STM Y reports DA on its other connections
      at: T2 + 4s
      do:
        - {send: DA report, stm: Y, via: biu}
        - {send: DA report, stm: Y, via: tiu}
        - {send: DA report, stm: Y, via: dmi}
        - {send: DA report, stm: Y, via: juridical}
      expect:
        - ${no FA order to Y}
  end:
    stms: {X: CS, Y: DA}
    connections: {X: "${all closed}", Y: "${all unchanged}"}
    mode: SN
    level: NTC ${Y}
    signals: {train_data: unchanged}
    bench: ${the train}
stm:
  requirements: ${requirements}
  applies: ${applies}
  variants:
    - - name: as the old STM
        values:
          role: as the old STM
          STM: {X: {state: DA}}
          Y: 200
          next: CS
          STM at the end: {X: CS}
          applies: {national_trip: true}
          requirements:
            - SUBSET-035 9.2.1.1 (DA to CS)
            - SUBSET-035 9.2.1.2 (4b)
            - SUBSET-035 9.3.1.4 b, c
      - name: as the new STM
        values:
          role: as the new STM
          STM: {Y: {state: CS}}
          X: 200
          next: DA
          STM at the end: {Y: DA}
          applies: {}
          requirements:
            - SUBSET-035 9.2.1.1 (CS to DA)
            - SUBSET-035 9.2.1.2 (9)
            - SUBSET-035 9.3.1.4 c
  notes:
    - where: Step 2 of the old STM
      printed: The trip ends after 4 s, though the report of step 1 has 10 s.
      reading: It ends after 4 s or with that report, whichever is later. Ts19 and Ts20 count from there.
    - where: The new STM
      printed: Its steps are those of 5d.1.
      reading: They are written out.
    - ${note on the other connections}
    - ${note on idle messages}
    - ${note on the other level}
  start:
    stms: ${STM}
    mode: SN
    level: NTC ${X}
  steps:
    - run: ${role}
  end:
    stms: ${STM at the end}
    mode: unchanged
    level: NTC ${Y}
    bench: ${the on-board's side}
runs:
  as the old STM:
    - step: P1
      text: The national system trips the train
      do: [{signal: national, value: {action: trip}}]
      expect:
        - {message: national trip, within: 10s, time: Ttrip, text: The STM reports the trip, clause: SUBSET-035 9.2.1.3}
    - step: 1
      text: The on-board reports level NTC Y and orders the STM to CS conditionally
      at: Ttrip + 1s
      name: Tcase
      do: [send: level Y and conditional CS order]
      expect:
        - message: national trip
          within: 10s
          time: T1
          text: The STM reports the trip again, in DA
          clause: SUBSET-035 9.2.1.3, 9.3.1.4 b
        - no_message: CS report
          until: T2
          text: The STM does not report CS during the trip
          clause: SUBSET-035 9.2.1.2 (4b)
    - step: 2
      text: The national trip ends
      at: max(Tcase + 4s, T1)
      name: T2
      do: [{signal: national, value: {action: trip, on: false}}]
      expect:
        - message: CS report
          within: 10s
          text: The STM reports CS to the STM Control Function
          clause: SUBSET-035 9.2.1.2 (4b)
        - ${told to the BIU}
        - ${told to the TIU}
        - ${told to the DMI}
        - ${told to the recorder}
        - ${BIU closed}
        - ${TIU closed}
        - ${DMI closed}
        - ${recorder closed}
        - ${control kept}
  as the new STM:
    - step: 1
      text: The on-board reports level NTC Y
      do: [send: status in level Y]
      expect:
        - ${no FA report}
    - step: 2
      text: The on-board orders the STM to DA
      at: T0 + 10s
      do: [send: DA order]
      expect:
        - message: DA report
          within: 5s
          text: The STM reports DA to the STM Control Function
          clause: SUBSET-035 9.2.1.2 (9)
        - ${told to the BIU}
        - ${told to the TIU}
        - ${told to the DMI}
        - ${told to the recorder}
        - ${BIU kept}
        - ${TIU kept}
        - ${DMI kept}
        - ${recorder kept}
