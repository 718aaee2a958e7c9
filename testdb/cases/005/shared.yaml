# What the cases of identity 005 have in common. Model-labelled transcription of SUBSET-074-2-5 3.1.0.
#
# The tables' STM(1), STM(2) and STM(3) are X, Y and Z, after their levels. Messages and balise groups are named by what
# they say, since the tables give one number to different ones. Where STM-5 and a conditional order share a message,
# they have a row each, so that a time-out counts from the order.
#
# Steps P1 and so on bring starting conditions about. They come first, so a table's own T0 is then called Tcase.
format: 1
balises:
  announcement:
    - header: ${header}
      packets: [Packet 41: {Q_DIR: 1, Q_SCALE: 1, D_LEVELTR: 2000, M_LEVELTR: NTC, NID_NTC: "${Y}", L_ACKLEVELTR: 0}]
    - header: ${header}
  border:
    - header: ${header}
      packets: [Packet 41: {Q_DIR: 1, Q_SCALE: 1, D_LEVELTR: 32767, M_LEVELTR: NTC, NID_NTC: "${Y}", L_ACKLEVELTR: 0}]
    - header: ${header}
messages:
  CS report: {via: control, packets: [STM-15: {NID_STMSTATE: CS}]}
  HS report: {via: control, packets: [STM-15: {NID_STMSTATE: HS}]}
  DA report: {via: control, packets: [STM-15: {NID_STMSTATE: DA}]}
  FA report: {via: control, packets: [STM-15: {NID_STMSTATE: FA}]}
  CS order: {packets: [STM-14: {NID_STMSTATEORDER: U-CS}]}
  conditional CS order: {packets: [STM-14: {NID_STMSTATEORDER: C-CS}]}
  HS order: {packets: [STM-14: {NID_STMSTATEORDER: HS}]}
  DA order: {packets: [STM-14: {NID_STMSTATEORDER: DA}]}
  FA order: {packets: [STM-14: {NID_STMSTATEORDER: FA}]}
  any order: {packets: [STM-14: {}]}
  status in level X: {packets: [STM-5: {M_LEVEL: NTC, NID_NTC: "${X}", M_MODESTM: "${mode}"}]}
  status in level Y: {packets: [STM-5: {M_LEVEL: NTC, NID_NTC: "${Y}", M_MODESTM: "${mode}"}]}
  level Y and conditional CS order:
    packets: [STM-5: {M_LEVEL: NTC, NID_NTC: "${Y}", M_MODESTM: "${mode}"}, STM-14: {NID_STMSTATEORDER: C-CS}]
  max speed 120: {packets: [STM-15: {NID_STMSTATE: HS}, STM-16: {V_STMMAX: 24}]}
  max speed 60: {packets: [STM-15: {NID_STMSTATE: HS}, STM-16: {V_STMMAX: 12}]}
  system speed 140: {packets: [STM-15: {NID_STMSTATE: HS}, STM-17: {V_STMSYS: 28, D_STMSYS: 500}]}
  system speed 50: {packets: [STM-15: {NID_STMSTATE: HS}, STM-17: {V_STMSYS: 10, D_STMSYS: 500}]}
  national trip: {packets: [STM-15: {NID_STMSTATE: DA}, STM-18: {}]}
  brake command: {packets: [STM-15: {NID_STMSTATE: DA}, STM-128: {M_BIEB_CMD: 1, M_BISB_CMD: 1}]}
  speeds:
    packets:
      - STM-15: {NID_STMSTATE: DA}
      - STM-43:
          {Q_SCALE: 1, V_PERMIT: 160, V_TARGET: 32, V_RELEASE: 1023, V_INTERV: 165, D_TARGET: 5000, M_COLOUR_SP: 1,
           M_COLOUR_PS: 0, Q_DISPLAY_PS: 1, M_COLOUR_TS: 0, Q_DISPLAY_TS: 0, M_COLOUR_RS: 0, Q_DISPLAY_RS: 0,
           M_COLOUR_IS: 0, Q_DISPLAY_IS: 0, Q_DISPLAY_TD: 0}
  trip objects:
    packets:
      - STM-15: {NID_STMSTATE: DA}
      - STM-32: {buttons: [{NID_BUTTON: 1, NID_BUTPOS: 1, NID_ICON: 0, M_BUT_ATTRIB: 0b1000000001, X_CAPTION: GO}]}
      - STM-35:
          {indicators: [{NID_INDICATOR: 1, NID_INDPOS: 1, NID_ICON: 0, M_IND_ATTRIB: 0b1001001000, X_CAPTION: TRIP}]}
      - STM-38: {NID_XMESSAGE: 2, M_XATTRIBUTE: 0b1000000001, Q_ACK: 0, X_TEXT: Ack TRIP!}
  sound:
    packets:
      - STM-15: {NID_STMSTATE: DA}
      - STM-46: {sounds: [{NID_SOUND: 0, Q_SOUND: continuous, segments: [{M_FREQ: 40, T_SOUND: 100}]}]}
runs:
  objects:
    - step: P1
      text: STM X asks for a button, an indicator, a text, speeds and a sound
      do: [send: trip objects, send: speeds, send: sound]
      expect:
        - ${button shown}
        - ${indicator shown}
        - ${text shown}
        - signal: dmi_supervision
          becomes: {permitted: {speed: 160}}
          text: The permitted speed is shown
          clause: SUBSET-035 13.4.6.4
        - {signal: dmi_sounds, becomes: [continuous: true], text: The sound is played, clause: SUBSET-035 13.4.5.1}
values:
  mode: SN
  header: {Q_UPDOWN: 1, M_VERSION: 0b0100000, Q_MEDIA: 0, M_DUP: 0, M_MCOUNT: 255, Q_LINK: 0}

  # Expectations of an on-board.
  button shown:
    signal: dmi_buttons
    becomes: [{position: 1, caption: GO, colour: white, background: dark_blue, flash: none}]
    until: ${objects kept until}
    text: The button GO is shown
    clause: SUBSET-035 13.4.4.1
  indicator shown:
    signal: dmi_indicators
    becomes: [{position: 1, caption: TRIP, colour: black, background: white, flash: slow}]
    until: ${objects kept until}
    text: The indicator TRIP is shown
    clause: SUBSET-035 13.4.3.2
  text shown:
    signal: dmi_texts
    becomes: {contains: [{text: Ack TRIP!, colour: white, background: dark_blue, flash: none, acknowledge: false}]}
    until: ${objects kept until}
    text: The text "Ack TRIP!" is shown
    clause: SUBSET-035 13.4.2.1
  objects kept until: Tcase
  buttons gone:
    signal: dmi_buttons
    shows: []
    until: END
    text: The button of STM X is gone
    clause: SUBSET-035 13.2.1.2
  indicators gone:
    signal: dmi_indicators
    shows: []
    until: END
    text: Its indicator is gone
    clause: SUBSET-035 13.2.1.2
  texts gone:
    signal: dmi_texts
    shows: {without: {text: Ack TRIP!}}
    until: END
    text: Its text is gone
    clause: SUBSET-035 13.2.1.2
  supervision gone:
    signal: dmi_supervision
    shows: {absent: true}
    until: END
    text: Its speeds are gone
    clause: SUBSET-035 13.2.1.2
  sound stopped: {signal: dmi_sounds, shows: [], until: END, text: Its sound has stopped, clause: SUBSET-035 13.2.1.2}
  level Y shown:
    signal: dmi_status
    shows: {mode: "${mode}", level: "NTC ${Y}"}
    text: The DMI shows ${mode} and level NTC Y
    clause: SUBSET-026 4.7.2
  level Y announced:
    signal: dmi_status
    becomes: {announcement: "NTC ${Y}"}
    within: Ts3
    text: The DMI announces level NTC Y
    clause: SUBSET-026 5.10.1.3
  level Y told to X:
    message: status in level Y
    text: The on-board reports ${mode} in level NTC Y to STM X
    clause: SUBSET-035 10.5.1.1 a
  level Y told to Y:
    message: status in level Y
    stm: Y
    text: The on-board reports ${mode} in level NTC Y to STM Y
    clause: SUBSET-035 10.5.1.1 a
  no FA order to Y:
    no_message: FA order
    stm: Y
    text: STM Y is not ordered to FA
    clause: SUBSET-035 10.3.2.4 (C16, D16)
  no order to X: {no_message: any order, for: 10s, text: STM X gets no order, clause: SUBSET-035 10.2.1.2}
  no order to Y: {no_message: any order, stm: Y, for: 10s, text: STM Y gets no order, clause: SUBSET-035 10.2.1.2}
  speeds unchanged:
    signal: dmi_supervision
    unchanged: []
    text: The speeds and the distance on the DMI stay as they are
    clause: SUBSET-026 4.7.2
  no ETCS speeds:
    signal: dmi_limits
    stays: {absent: true}
    text: The DMI shows no speed limit of ETCS
    clause: SUBSET-026 4.7.2
  brake symbol gone: {signal: dmi_status, shows: {brake: false}, text: The DMI shows no brake, clause: SUBSET-026 4.7.2}

  # Expectations of an STM. Those for the other connections take the state from the variant.
  no FA report: {no_message: FA report, text: The STM does not report FA, clause: SUBSET-035 9.2.1.2}
  control kept:
    no_disconnect: control
    until: END
    text: The STM keeps STM Control open
    clause: SUBSET-035 8.6.1.4, 8.7.1.2
  told to the BIU:
    message: ${next} report
    via: biu
    if_open: true
    within: Ts19
    text: The STM reports ${next} to the BIU
    clause: SUBSET-035 9.3.1.4 c
  told to the TIU:
    message: ${next} report
    via: tiu
    if_open: true
    within: Ts19
    text: The STM reports ${next} to the TIU
    clause: SUBSET-035 9.3.1.4 c
  told to the DMI:
    message: ${next} report
    via: dmi
    if_open: true
    within: Ts19
    text: The STM reports ${next} to the DMI
    clause: SUBSET-035 9.3.1.4 c
  told to the recorder:
    message: ${next} report
    via: juridical
    if_open: true
    within: Ts19
    text: The STM reports ${next} to the recorder
    clause: SUBSET-035 9.3.1.4 c
  BIU closed:
    disconnects: biu
    if_open: true
    option: closes_connections
    within: Ts20
    text: The STM closes its connection to the BIU
    clause: SUBSET-035 8.6.1.4, 8.7.1.2
  TIU closed:
    disconnects: tiu
    if_open: true
    option: closes_connections
    within: Ts20
    text: The STM closes its connection to the TIU
    clause: SUBSET-035 8.6.1.4, 8.7.1.2
  DMI closed:
    disconnects: dmi
    if_open: true
    option: closes_connections
    within: Ts20
    text: The STM closes its connection to the DMI
    clause: SUBSET-035 8.6.1.4, 8.7.1.2
  recorder closed:
    disconnects: juridical
    if_open: true
    option: closes_connections
    within: Ts20
    text: The STM closes its connection to the recorder
    clause: SUBSET-035 8.6.1.4, 8.7.1.2
  BIU kept:
    no_disconnect: biu
    until: END
    text: The STM does not close its connection to the BIU
    clause: SUBSET-035 8.7.1.2
  TIU kept:
    no_disconnect: tiu
    until: END
    text: The STM does not close its connection to the TIU
    clause: SUBSET-035 8.7.1.2
  DMI kept:
    no_disconnect: dmi
    until: END
    text: The STM does not close its connection to the DMI
    clause: SUBSET-035 8.7.1.2
  recorder kept:
    no_disconnect: juridical
    until: END
    text: The STM does not close its connection to the recorder
    clause: SUBSET-035 8.7.1.2

  # End conditions.
  all closed: {dmi: closed, tiu: closed, biu: closed, juridical: closed}
  all unchanged: {dmi: unchanged, tiu: unchanged, biu: unchanged, juridical: unchanged}
  the train: {"Train state, direction controller, cab and NTC isolation": unchanged}
  the stopped train: {Train state: standstill, "Direction controller, cab and NTC isolation": unchanged}
  the on-board's side: {"Train state, train data and the inputs of the train interface": unchanged}

  # Notes that several cases have.
  note on the old STM:
    where: Starting conditions
    printed: The level is that of STM(1), but the table gives STM(1) no state, or has no other STM in DA.
    reading: STM X is in DA, as the diagram on page 7 has it. Without it the level would have no active STM.
    open: true
  note on the level request:
    where: The step that acknowledges the level
    printed: No step acknowledges the level transition.
    reading: >-
      An added step does. The request would bring the service brake, and stand before other requests (SUBSET-026
      5.10.4).
  note on the objects:
    where: Step P1
    printed: The DMI has shown the old STM's objects, and no message for them is given.
    reading: The step asks for those of 5c.7, the speeds of 5b.1 and a continuous sound.
  note on early deletion:
    where: The deletion of the old STM's objects
    printed: They are gone 5 s after the border.
    reading: >-
      The STM stays active after a conditional order (SUBSET-035 10.3.3.2), as 5c.7 shows. They must be gone 5 s after
      its report of CS, and may go sooner.
    open: true
  note on late deletion:
    where: The deletion of the old STM's objects
    printed: It has 5 s, in a step that counts from the order to CS.
    reading: The STM is active until the FA order (SUBSET-035 10.3.3.2), so the 5 s count from that.
  note on the hidden text:
    where: The step that acknowledges the failure
    printed: No such step.
    reading: >-
      The request to acknowledge hides all other texts. So the driver clears the view, to show that the text of STM X is
      deleted and not just hidden.
  note on the Main window:
    where: Step 1a
    printed: No such step.
    reading: >-
      The Main window returns after the selection, and covers objects of the STM. So the driver closes it, to show that
      they are deleted and not just hidden.
  note on Ts2:
    where: The step that closes the connections
    printed: It is at Ts2 + 5 s.
    reading: This identity has no Ts2. It is T2, as in 5d.2.
  note on idle messages:
    where: The closing of connections
    printed: Idle messages end on closed connections, and go on for the others.
    reading: >-
      Idle messages belong to the Safe Link Layer, where the monitor follows them on a bus. The case judges that a
      connection which should stay is not closed.
  note on the failed STM:
    where: End conditions
    printed: The connections of the failed STM are not established.
    reading: No step closes them, and SUBSET-035 does not ask the on-board to. They are not judged.
    open: true
  note on SL:
    where: The messages with STM-5
    printed: M_MODESTM is SN.
    reading: It is SL, the mode of this case.
  note on the brake:
    where: The brake for the failed STM Y
    printed: It has 5 s, in a step that counts from the order to DA.
    reading: The STM fails only after those 5 s, so the limit counts from the FA order.
  note on the approach:
    where: Starting conditions
    printed: STM(2) is in HS for a transition ahead, and the train is moving.
    reading: >-
      Step P1 puts the border 2000 m ahead, and the train runs at 72 km/h. A border group makes the transition where the
      train then is.
  note on the early brake:
    where: The steps before the last balise group
    printed: Only that the STM's speeds on the DMI are unchanged.
    reading: >-
      A brake or an ETCS speed limit on the DMI fails too. The max speed starts at the border, which is still over
      1600 m away. In SN the system speed is not supervised, and no ETCS limit is shown (SUBSET-026 4.5.2, 4.7.2).
  note on the target speed:
    where: Step 1
    printed: The permitted and the target speed are shown as 160 km/h.
    reading: Message 1 has the target speed not displayed, so only the permitted speed is expected.
  note on the other connections:
    where: The rows for the other connections
    printed: >-
      The STM has the connections to DMI, TIU, BIU and recorder, reports its state on them and, in CS, may close them.
    reading: >-
      An STM need not use them all. Each that is open must carry the report, or in CS be closed instead. The closing
      itself is judged where the supplier declares closes_connections, else recorded only.
  note on the other level:
    where: The level of the other STM
    printed: Any NID_NTC.
    reading: It is 200.
  note on national rules:
    where: The speeds of the STM
    printed: They follow from national rules.
    reading: The national signal, or the operator, has the STM ask for the printed values.
