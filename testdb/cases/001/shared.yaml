# What the cases of identity 001 have in common. Model-labelled transcription of SUBSET-074-2-1 3.1.0.
#
# The tables number their messages anew in each case, so they have names here.
format: 1
messages:
  NL in level 1: {packets: [STM-5: {M_LEVEL: L1, M_MODESTM: NL}]}
  SB in level NTC: {packets: [&SB {STM-5: {M_LEVEL: NTC, NID_NTC: "${X}", M_MODESTM: SB}}]}
  SN in level NTC: {packets: [STM-5: {M_LEVEL: NTC, NID_NTC: "${X}", M_MODESTM: SN}]}
  NL in level NTC: {packets: [&NL {STM-5: {M_LEVEL: NTC, NID_NTC: "${X}", M_MODESTM: NL}}]}
  SL in level NTC: {packets: [&SL {STM-5: {M_LEVEL: NTC, NID_NTC: "${X}", M_MODESTM: SL}}]}
  SB and HS order: {packets: [*SB, STM-14: {NID_STMSTATEORDER: HS}]}
  NL and DA order: {packets: [*NL, STM-14: {NID_STMSTATEORDER: DA}]}
  SL and DA order: {packets: [*SL, STM-14: {NID_STMSTATEORDER: DA}]}
  CS order: {packets: [STM-14: {NID_STMSTATEORDER: U-CS}]}
  HS order: {packets: [STM-14: {NID_STMSTATEORDER: HS}]}
  DA order: {packets: [STM-14: {NID_STMSTATEORDER: DA}]}
  FA order: {packets: [STM-14: {NID_STMSTATEORDER: FA}]}
  CS request: {packets: [STM-13: {NID_STMSTATEREQUEST: CS}, STM-15: {NID_STMSTATE: CO}]}
  CS report: {via: control, packets: [STM-15: {NID_STMSTATE: CS}]}
  HS report: {via: control, packets: [STM-15: {NID_STMSTATE: HS}]}
  DA report: {via: control, packets: [STM-15: {NID_STMSTATE: DA}]}
  DMI opening: {via: dmi, packets: [STM-1: {N_VERMAJOR: 4, N_VERMINOR: 0}, STM-15: {NID_STMSTATE: DA}]}
  DMI version: {via: dmi, packets: [STM-1: {N_VERMAJOR: 4}]}
  objects:
    packets:
      - STM-15: {NID_STMSTATE: DA}
      - STM-32:
          buttons:
            - {NID_BUTTON: 1, NID_BUTPOS: 1, NID_ICON: 0, M_BUT_ATTRIB: 0b1000000001, X_CAPTION: ATTENTION}
            - {NID_BUTTON: 2, NID_BUTPOS: 3, NID_ICON: 0, M_BUT_ATTRIB: 0b1000000001, X_CAPTION: HELP}
      - STM-35:
          indicators:
            - {NID_INDICATOR: 1, NID_INDPOS: 1, NID_ICON: 0, M_IND_ATTRIB: 0b1000000001, X_CAPTION: A}
            - {NID_INDICATOR: 2, NID_INDPOS: 2, NID_ICON: 0, M_IND_ATTRIB: 0b1000000001, X_CAPTION: B}
            - {NID_INDICATOR: 3, NID_INDPOS: 3, NID_ICON: 0, M_IND_ATTRIB: 0b1000000001, X_CAPTION: C}
  # The data entry that the tables leave to identity 010.
  START and train data: {first: STM-184, packets: [STM-184: {M_DATAENTRYFLAG: 1}, STM-175: {}, STM-176: {}]}
  end of entry in CO: {packets: [STM-15: {NID_STMSTATE: CO}, STM-179: {Q_FOLLOWING: 0, items: []}]}
  end of entry in HS: {packets: [STM-15: {NID_STMSTATE: HS}, STM-179: {Q_FOLLOWING: 0, items: []}]}
  STOP: {packets: [STM-184: {M_DATAENTRYFLAG: 0}]}
runs:
  data entry:
    - step: ${after}a
      text: The driver validates the train data
      do: [driver: validate_train_data]
      expect:
        - {message: START and train data, text: The on-board starts the data entry, clause: SUBSET-035 10.7.4.2}
    - step: ${after}b
      text: STM X has no data to ask for
      do: [send: "end of entry in ${state}"]
      expect:
        - {message: STOP, text: The on-board ends the data entry, clause: SUBSET-035 10.7.4.3}
values:
  # Expectations of an on-board.
  list closed: &closed
    signal: dmi_window
    becomes: {name: {not: level}}
    within: 2s
    text: The list of levels closes
    clause: SUBSET-026 5.4.3.2
  list closed in 5 s: {<<: *closed, within: 5s}
  no FA order:
    no_message: FA order
    for: 10s
    text: STM X is not ordered to FA
    clause: SUBSET-035 10.3.2.4 (C16, D16)
  FA order after 5 s:
    message: FA order
    not_before: 5s
    within: 5s + Ts10
    text: The on-board orders STM X to FA
    clause: SUBSET-035 10.3.2.4 (D16)
  failure shown:
    signal: dmi_texts
    becomes: {contains: [text: "${X.name} failed"]}
    not_before: 5s
    within: 5s + Ts11
    text: The DMI shows "${X.name} failed"
    clause: SUBSET-035 10.14.1.1
  DMI accepted:
    message: DMI version
    time: Taccepted
    text: The on-board answers with its version, before which the STM may send no data
    clause: SUBSET-035 7.1.2.2 b, 7.1.2.3
  buttons shown:
    signal: dmi_buttons
    becomes:
      max_length: 2
      each: {colour: white, background: dark_blue, flash: none}
      contains: [{position: 1, caption: ATTENTION}, {position: 3, caption: HELP}]
    within: 1.5s
    until: END
    text: The two buttons are shown, and stay
    clause: SUBSET-035 13.4.4.1
  indicators shown:
    signal: dmi_indicators
    becomes:
      max_length: 3
      each: {colour: white, background: dark_blue, flash: none}
      contains: [{position: 1, caption: A}, {position: 2, caption: B}, {position: 3, caption: C}]
    within: 1.5s
    until: END
    text: The three indicators are shown, and stay
    clause: SUBSET-035 13.4.3.2

  # Expectations of an STM.
  HS reported:
    {message: HS report, within: 10s, time: Treported, text: The STM reports HS, clause: SUBSET-035 9.2.1.2 (6)}
  DA reported:
    {message: DA report, within: 5s, text: The STM reports DA, clause: SUBSET-035 9.2.1.2 (9)}
  TIU kept:
    {no_disconnect: tiu, until: END, text: The STM does not close a TIU connection, clause: SUBSET-074-2-1}
  BIU kept:
    {no_disconnect: biu, until: END, text: The STM does not close a BIU connection, clause: SUBSET-074-2-1}
  recorder kept:
    {no_disconnect: juridical, until: END, text: The STM does not close a juridical connection, clause: SUBSET-074-2-1}

  # Notes that several cases have.
  note on the level list:
    where: Starting conditions
    printed: The driver ID is entered, and the DMI shows the list of levels.
    reading: >-
      The on-board starts in SB with level 1, and the driver opens the list from the Main window. Whether a position is
      stored makes no difference to the STM.
  note on the data entry:
    where: The data entry
    printed: The case goes on in one of identity 010, and comes back.
    reading: >-
      The lettered steps have the shortest such entry. The driver validates the train data, and the STM asks for
      nothing.
  note on the time-out:
    where: Ts10 and Ts11
    printed: The table of delays counts both from the DA order. 1a.3 and 1a.5 add 5 s to Ts10, and 1b.2 does not.
    reading: Both count from the end of the 5 s of SUBSET-035 10.3.2.4 (D16), before which neither output may come.
    open: true
  note on the closed connections:
    where: End conditions
    printed: The DMI, TIU, BIU and juridical connections are closed.
    reading: Only an STM can open them, and the played one does not. That is shown and not judged.
  note on the end of an STM:
    where: End conditions
    printed: The commands to the train and its brakes are unchanged.
    reading: >-
      They are outputs of the on-board, which the bench plays. What a national system commands once it is active is its
      own affair, and is not judged.
    open: true
  note on the connections of an STM:
    where: End conditions
    printed: The TIU, BIU and juridical connections are unchanged.
    reading: The STM must close none. It may open one that it closed on leaving CO (SUBSET-035 8.3.1.6).
