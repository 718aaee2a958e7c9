format: 1
id: 5e.1
title: The driver selects a level whose first STM has failed
purpose: >-
  The look-up table puts STM X before STM Y for level NTC X, but X has failed. The on-board must take Y, which is still
  in CO. In SN it must brake and show Y as not available until Y reports CS.
origin: unisig
identity: "005"
source: SUBSET-074-2-5 3.1.0, test case 5e.1, page 239
include: [shared.yaml]
messages:
  SB in level X: {packets: [STM-5: {M_LEVEL: NTC, NID_NTC: "${X}", M_MODESTM: SB}]}
  START and train data: {first: STM-184, packets: [STM-184: {M_DATAENTRYFLAG: 1}, STM-175: {}]}
  end of entry: {packets: [STM-15: {NID_STMSTATE: CO}, STM-179: {Q_FOLLOWING: 0, items: []}]}
  STOP: {packets: [STM-184: {M_DATAENTRYFLAG: 0}]}
  CS request: {packets: [STM-13: {NID_STMSTATEREQUEST: CS}, STM-15: {NID_STMSTATE: CO}]}
onboard:
  requirements:
    - SUBSET-035 10.1.1.1
    - SUBSET-035 10.1.1.2
    - SUBSET-035 10.1.1.3
    - SUBSET-035 10.2.1.1
    - SUBSET-035 10.2.1.2 c
    - SUBSET-035 10.3.3.4
    - SUBSET-035 10.3.3.8
    - SUBSET-035 10.5.1.1
  notes:
    - where: Steps P1 and P2
      printed: STM(1) is in FA.
      reading: It reports FA, and the driver acknowledges that.
    - where: Steps 1a and 1b
      printed: The train data are validated as in 10a.1, up to its step 12.
      reading: There the STM goes to DE, but here it must stay in CO. So it ends the entry at once.
      open: true
    - where: Steps 2 and 3
      printed: Their times are 5 s and 15 s.
      reading: They count from the end of the data entry.
    - where: Steps 4a and 4b
      printed: STM(2) ends in CS, and the order to DA that follows is not a subject.
      reading: The STM follows that order, or the on-board would fail it. It ends in DA.
    - where: End conditions
      printed: The emergency brake command is unchanged.
      reading: >-
        Step 2 applies it, and SUBSET-035 10.3.3.6 names no release for an STM that becomes available. It is not judged
        at the end.
      open: true
  start:
    stms: {X: {state: CS}, Y: {state: CO, connections: [dmi, tiu, biu, juridical]}}
    mode: SB
    level: L1
    train_data: invalid
    look_up: {"${X}": [X, Y]}
  steps:
    - step: P1
      text: STM X reports FA
      do: [send: FA report]
      expect:
        - signal: dmi_texts
          becomes: {contains: [text: "${X.name} failed"]}
          text: The DMI shows "${X.name} failed"
          clause: SUBSET-035 10.14.1.1
    - step: P2
      text: The driver acknowledges the failure
      do: [press: ack]
    - step: 1
      text: The driver selects level NTC X
      do: [press: "level:NTC ${X}"]
      expect:
        - signal: dmi_window
          shows: {name: {not: level}}
          within: 2s
          text: The list of levels is closed
          clause: DMI 3.6.0 11.7.2
        - message: SB in level X
          stm: Y
          within: Ts25
          text: The on-board reports SB in level NTC X to STM Y
          clause: SUBSET-035 10.5.1.1 a
    - step: 1a
      text: The driver validates the train data
      do: [driver: validate_train_data]
      expect:
        - message: START and train data
          stm: Y
          text: The on-board starts the data entry of STM Y
          clause: SUBSET-035 10.7.4.1, 10.7.4.2
    - step: 1b
      text: STM Y ends the data entry
      do: [{send: end of entry, stm: Y}]
      expect:
        - {message: STOP, stm: Y, time: Tentered, text: The on-board stops it, clause: SUBSET-035 10.7.4.3 a}
    - step: 1c
      text: The driver selects Start
      at: Tentered + 2s
      do: [press: start]
      expect:
        - signal: dmi_status
          becomes: {acknowledge: mode}
          time: Tasked
          text: The driver is asked to acknowledge SN
          clause: SUBSET-026 5.4.3.2
    - step: 2
      text: The driver acknowledges SN
      at: max(Tentered + 5s, Tasked)
      name: Tacknowledged
      do: [press: ack]
      expect:
        - message: status in level X
          stm: Y
          within: Ts26
          text: The on-board reports SN in level NTC X to STM Y
          clause: SUBSET-035 10.5.1.1 a
        - signal: dmi_texts
          becomes: {contains: [text: "${Y.name} is not available"]}
          within: Ts27
          until: Treported
          text: The DMI shows "${Y.name} is not available"
          clause: SUBSET-035 10.3.3.8
        - signal: emergency_brake
          becomes: true
          until: Treported
          text: The on-board applies the emergency brake
          clause: SUBSET-035 10.3.3.4
    - step: 3
      text: STM Y requests CS
      at: Tacknowledged + 10s
      do: [{send: CS request, stm: Y}]
      expect:
        - message: CS order
          stm: Y
          within: Ts28
          time: T1
          text: The on-board orders STM Y to CS
          clause: SUBSET-035 10.3.2.4 (A4a), 10.3.2.7
    - step: 4
      text: STM Y reports CS
      at: T1 + 3s
      name: Treported
      do: [{send: CS report, stm: Y}]
      expect:
        - signal: dmi_texts
          becomes: {without: {text: "${Y.name} is not available"}}
          within: Ts29
          until: END
          text: The message is gone
          clause: SUBSET-035 10.3.3.8
    - step: 4a
      text: STM Y is available
      at: Treported
      expect:
        - {message: DA order, stm: Y, time: T2, text: The on-board orders STM Y to DA, clause: SUBSET-035 10.3.2.4 (A9)}
    - step: 4b
      text: STM Y reports DA
      at: T2 + 1s
      do: [{send: DA report, stm: Y}]
  end:
    stms: {X: FA, Y: DA}
    mode: SN
    level: NTC ${X}
    signals: {train_data: valid, train_commands: unchanged, traction_cut_off: unchanged, service_brake: unchanged}
    bench: {Train state: standstill, "Traction, direction controller, cab and NTC isolation": unchanged}
