format: 1
id: 5d.7
title: The old STM falls silent in a national trip after a change of level by the driver
purpose: >-
  STM X has stopped the train, and reports nothing after the conditional order to CS. After 10 s the on-board must order
  it to FA, tell the driver, release the brake and order STM Y to DA.
origin: unisig
identity: "005"
source: SUBSET-074-2-5 3.1.0, test case 5d.7, page 232
include: [shared.yaml]
onboard:
  requirements:
    - SUBSET-035 10.2.1.2 c
    - SUBSET-035 10.3.2.2 (DA to CS, DA to FA, CS to DA)
    - SUBSET-035 10.3.2.4 (B4b, F16, A9)
    - SUBSET-035 10.3.2.6
    - SUBSET-035 10.3.2.7 (B4b)
    - SUBSET-035 10.3.3.3
    - SUBSET-035 10.5.1.1 a
    - SUBSET-035 10.13.1.1
    - SUBSET-035 10.14.1.1
    - SUBSET-035 13.2.1.2
  provokes: [state-report-timeout]
  notes:
    - where: Steps P1 to P4
      printed: The train has been stopped by a trip of STM(1), whose objects are shown.
      reading: >-
        These steps bring that about, with the messages of 5c.7. The trip is reported again just before the selection,
        so that it is still active (SUBSET-035 10.13.1.1).
    - ${note on the Main window}
    - where: Step 2
      printed: The release of the brake and the order to DA have 5 s, in a step that counts from the order to CS.
      reading: Both follow the time-out of 10 s, so they have 5 s after the time for the FA order.
    - ${note on the failed STM}
    - ${note on the hidden text}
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
          until: Tcase + 9s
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
      name: Tcase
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
      text: STM X reports neither CS nor its trip
      at: T1
      expect:
        - message: FA order
          not_before: 10s
          within: 10s + Ts15
          text: The on-board orders STM X to FA
          clause: SUBSET-035 10.3.2.4 (F16)
        - signal: dmi_texts
          becomes: {contains: [text: "${X.name} failed"]}
          not_before: 10s
          within: 10s + Ts16
          time: Ttold
          text: The DMI shows "${X.name} failed"
          clause: SUBSET-035 10.14.1.1
        - signal: dmi_buttons
          shows: []
          within: 10s + Ts16
          until: END
          text: The button of STM X is gone
          clause: SUBSET-035 13.2.1.2
        - signal: dmi_indicators
          shows: []
          within: 10s + Ts16
          until: END
          text: Its indicator is gone
          clause: SUBSET-035 13.2.1.2
        - signal: dmi_texts
          shows: {without: {text: Ack TRIP!}}
          within: 10s + Ts16
          until: END
          text: Its text is gone
          clause: SUBSET-035 13.2.1.2
        - signal: dmi_status
          shows: {brake: false}
          within: 10s + Ts16
          text: The DMI shows no brake
          clause: SUBSET-026 4.7.2
        - signal: emergency_brake
          becomes: false
          not_before: 10s
          within: 10s + Ts15 + 5s
          until: END
          text: The on-board releases the emergency brake
          clause: SUBSET-035 10.3.3.3
        - message: DA order
          stm: Y
          not_before: 10s
          within: 10s + Ts15 + 5s
          time: T2
          text: The on-board orders STM Y to DA
          clause: SUBSET-035 10.3.2.4 (A9)
    - step: 2a
      text: The driver acknowledges the failure of STM X
      at: Ttold + 1s
      do: [press: ack]
    - step: 3
      text: STM Y reports DA in time
      at: T2 + 3s
      do: [{send: DA report, stm: Y, alone: true}]
      expect:
        - ${no FA order to Y}
    - step: 4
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
    stms: {X: FA, Y: DA}
    connections: {Y: "${all unchanged}"}
    mode: SN
    level: NTC ${Y}
    signals: {train_data: unchanged}
    bench: ${the train}
stm:
  requirements:
    - SUBSET-035 9.2.1.1 (CS to DA)
    - SUBSET-035 9.2.1.2 (9)
    - SUBSET-035 9.3.1.4 c
  variants:
    - - {name: as the new STM, values: {X: 200, next: DA}}
  notes:
    - where: STM test case
      printed: The steps are those of 5d.1, and the header lists no requirements of an STM.
      reading: The steps and requirements of 5d.1 are used, in the mode of this case.
    - ${note on the other connections}
    - ${note on the other level}
  start:
    stms: {Y: {state: CS}}
    mode: SN
    level: NTC ${X}
  steps:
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
  end:
    stms: {Y: DA}
    mode: unchanged
    level: NTC ${Y}
    bench: ${the on-board's side}
