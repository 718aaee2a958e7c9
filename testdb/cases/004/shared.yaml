# What the cases of identity 004 have in common. Model-labelled transcription of SUBSET-074-2-4 3.1.0.
#
# The steps P1 to P6 are those of the two preliminary test cases (pages 16 and 39). They come first, so T0 is their
# first input. The instant that a case's own table calls T0 is Tcase.
format: 1
balises:
  announcement:
    - header: ${header}
      packets:
        - Packet 41: {Q_DIR: 1, Q_SCALE: 1, D_LEVELTR: 1500, M_LEVELTR: L1, L_ACKLEVELTR: 1000}
    - header: ${header}
  border to level 1:
    - header: ${header}
      packets:
        - Packet 41: {Q_DIR: 1, Q_SCALE: 1, D_LEVELTR: 32767, M_LEVELTR: L1, L_ACKLEVELTR: 0}
    - header: ${header}
      packets:
        - Packet 12:
            {Q_DIR: 1, Q_SCALE: 2, V_MAIN: 40, V_EMA: 0, T_EMA: 1023, L_ENDSECTION: 640,
             Q_SECTIONTIMER: 0, Q_ENDTIMER: 0, Q_DANGERPOINT: 0, Q_OVERLAP: 0}
        - Packet 21: {Q_DIR: 1, Q_SCALE: 1, D_GRADIENT: 0, Q_GDIR: 1, G_A: 1}
        - Packet 27: {Q_DIR: 1, Q_SCALE: 1, D_STATIC: 0, V_STATIC: 44, Q_FRONT: 1}
messages:
  CS report: {via: control, packets: [STM-15: {NID_STMSTATE: CS}]}
  CS order: {packets: [STM-14: {NID_STMSTATEORDER: U-CS}]}
  FA order: {packets: [STM-14: {NID_STMSTATEORDER: FA}]}
  national trip: {packets: [STM-15: {NID_STMSTATE: DA}, STM-18: {}]}
  any order or status: {packets: [STM-14: {}, STM-5: {}]}
  # Messages 2 to 6 of the first preliminary test case.
  buttons:
    packets:
      - STM-15: {NID_STMSTATE: DA}
      - STM-32:
          buttons:
            - {NID_BUTTON: 1, NID_BUTPOS: 1, NID_ICON: 0, M_BUT_ATTRIB: 0b1000000001, X_CAPTION: TestB1}
            - {NID_BUTTON: 2, NID_BUTPOS: 2, NID_ICON: 0, M_BUT_ATTRIB: 0b1001001010, X_CAPTION: TestB2}
            - {NID_BUTTON: 3, NID_BUTPOS: 3, NID_ICON: 0, M_BUT_ATTRIB: 0b1110010000, X_CAPTION: TestB3}
            - {NID_BUTTON: 4, NID_BUTPOS: 4, NID_ICON: 0, M_BUT_ATTRIB: 0b1000100101, X_CAPTION: TestB4}
            - {NID_BUTTON: 5, NID_BUTPOS: 5, NID_ICON: 0, M_BUT_ATTRIB: 0b1000110111, X_CAPTION: TestB5}
  indicators:
    packets:
      - STM-15: {NID_STMSTATE: DA}
      - STM-35:
          indicators:
            - {NID_INDICATOR: 1, NID_INDPOS: 1, NID_ICON: 0, M_IND_ATTRIB: 0b1000000001, X_CAPTION: Test 1}
            - {NID_INDICATOR: 2, NID_INDPOS: 2, NID_ICON: 0, M_IND_ATTRIB: 0b1000000001, X_CAPTION: Test 2}
            - {NID_INDICATOR: 3, NID_INDPOS: 3, NID_ICON: 0, M_IND_ATTRIB: 0b1000000001, X_CAPTION: Test 3}
            - {NID_INDICATOR: 4, NID_INDPOS: 4, NID_ICON: 0, M_IND_ATTRIB: 0b1000000001, X_CAPTION: Test 4}
            - {NID_INDICATOR: 5, NID_INDPOS: 5, NID_ICON: 0, M_IND_ATTRIB: 0b1000000001, X_CAPTION: Test 5}
            - {NID_INDICATOR: 6, NID_INDPOS: 6, NID_ICON: 0, M_IND_ATTRIB: 0b1000000001, X_CAPTION: Test 6}
            - {NID_INDICATOR: 7, NID_INDPOS: 7, NID_ICON: 0, M_IND_ATTRIB: 0b1000000001, X_CAPTION: Test 7}
            - {NID_INDICATOR: 8, NID_INDPOS: 8, NID_ICON: 0, M_IND_ATTRIB: 0b1000000001, X_CAPTION: Test 8}
            - {NID_INDICATOR: 9, NID_INDPOS: 9, NID_ICON: 0, M_IND_ATTRIB: 0b1000000001, X_CAPTION: Test 9}
            - {NID_INDICATOR: 10, NID_INDPOS: 10, NID_ICON: 0, M_IND_ATTRIB: 0b1000000001, X_CAPTION: Test A}
  texts:
    packets:
      - STM-15: {NID_STMSTATE: DA}
      - STM-38: {NID_XMESSAGE: 1, M_XATTRIBUTE: 0b1000001000, Q_ACK: 0, X_TEXT: TEST TEXT MESSAGE->1}
      - STM-38: {NID_XMESSAGE: 2, M_XATTRIBUTE: 0b0001000001, Q_ACK: 0, X_TEXT: TEST TEXT MESSAGE->2}
      - STM-38: {NID_XMESSAGE: 3, M_XATTRIBUTE: 0b0110011010, Q_ACK: 0, X_TEXT: TEST TEXT MESSAGE->3}
      - STM-38: {NID_XMESSAGE: 4, M_XATTRIBUTE: 0b0000010011, Q_ACK: 0, X_TEXT: TEST TEXT MESSAGE->4}
      - STM-38: {NID_XMESSAGE: 5, M_XATTRIBUTE: 0b0000101100, Q_ACK: 0, X_TEXT: TEST TEXT MESSAGE->5}
  text and speeds:
    packets:
      - STM-15: {NID_STMSTATE: DA}
      - STM-38: {NID_XMESSAGE: 6, M_XATTRIBUTE: 0b0001100101, Q_ACK: 1, X_TEXT: TEST TEXT MESSAGE->6}
      - STM-43:
          {Q_SCALE: 2, V_PERMIT: 130, V_TARGET: 16, V_RELEASE: 25, V_INTERV: 135, D_TARGET: 320, M_COLOUR_SP: 1,
           M_COLOUR_PS: 0, Q_DISPLAY_PS: 1, M_COLOUR_TS: 0, Q_DISPLAY_TS: 0, M_COLOUR_RS: 0, Q_DISPLAY_RS: 0,
           M_COLOUR_IS: 0, Q_DISPLAY_IS: 0, Q_DISPLAY_TD: 0}
  sound:
    packets:
      - STM-15: {NID_STMSTATE: DA}
      - STM-46: {sounds: [{NID_SOUND: 0, Q_SOUND: continuous, segments: [{M_FREQ: 40, T_SOUND: 100}]}]}
runs:
  preliminary test case in SN:
    - step: P1
      text: The train passes the announcement of level 1
      do: [balises: announcement]
      expect: ["${level 1 announced}"]
    - step: P2
      text: The train reaches the acknowledgement area
      at: T0 + 30s
      expect:
        - signal: dmi_status
          shows: {acknowledge: level, announcement: L1}
          text: The driver is asked to acknowledge level 1
          clause: SUBSET-026 5.10.4.1 a
    - step: P3
      text: The driver acknowledges the level
      at: T0 + 36s
      do: [press: ack]
      expect: ["${request gone}"]
    - {run: objects, with: {first: P4, second: P5, third: P6, at: T0 + 42s}}
  preliminary test case in NL:
    - step: P1
      text: The train passes the announcement of level 1, and after 30 s reaches the acknowledgement area
      do: [balises: announcement]
      expect:
        - ${level 1 announced}
        - signal: dmi_status
          never: {acknowledge: level}
          for: 42s
          text: The driver is not asked to acknowledge the level
          clause: SUBSET-026 5.10.4.1.1
    - {run: objects, with: {first: P4, second: P5, third: P6, at: T0 + 42s}}
  preliminary test case for 4e:
    - {run: objects, with: {first: P1, second: P2, third: P3, at: }}
  objects:
    - step: ${first}
      text: STM X asks for buttons, indicators and texts
      at: ${at}
      name: Tobjects
      do: [send: buttons, send: indicators, send: texts]
      expect:
        - signal: dmi_buttons
          becomes:
            max_length: 5
            contains:
              - {position: 1, caption: TestB1, colour: white, background: dark_blue, flash: none}
              - {position: 2, caption: TestB2, colour: red, background: white, flash: slow, counterphase: false}
              - {position: 3, caption: TestB3, colour: black, background: red, flash: fast, counterphase: true}
              - {position: 4, caption: TestB4, colour: yellow, background: green, flash: none}
              - {position: 5, caption: TestB5, colour: light_green, background: light_red, flash: none}
          text: The five buttons are shown
          clause: SUBSET-035 13.4.4.1
        - signal: dmi_indicators
          becomes:
            max_length: 10
            each: {colour: white, background: dark_blue, flash: none}
            contains:
              - {position: 1, caption: Test 1}
              - {position: 2, caption: Test 2}
              - {position: 3, caption: Test 3}
              - {position: 5, caption: Test 5}
              - {position: 6, caption: Test 6}
              - {position: 7, caption: Test 7}
              - {position: 8, caption: Test 8}
              - {position: 9, caption: Test 9}
              - {position: 10, caption: Test A}
          text: The indicators are shown, but for that at position 4, which a touch screen lacks
          clause: SUBSET-035 13.4.3.2, SUBSET-058 8.1.70
        - signal: dmi_texts
          becomes:
            contains:
              - {text: TEST TEXT MESSAGE->1, group: 2, colour: black, background: white, flash: none}
              - {text: TEST TEXT MESSAGE->2, group: 1, colour: white, background: dark_blue, flash: slow, counterphase: false}
              - {text: TEST TEXT MESSAGE->3, group: 1, colour: red, background: blue, flash: fast, counterphase: true}
              - {text: TEST TEXT MESSAGE->4, group: 1, colour: blue, background: red, flash: none}
              - {text: TEST TEXT MESSAGE->5, group: 1, colour: green, background: yellow, flash: none}
          text: The five texts are shown
          clause: SUBSET-035 13.4.2.1
    - step: ${second}
      text: STM X asks for a text to be acknowledged, supervision information and a sound
      at: Tobjects + 10s
      do: [send: text and speeds, send: sound]
      expect:
        - signal: dmi_texts
          becomes: {contains: [{text: TEST TEXT MESSAGE->6, acknowledge: true, colour: yellow, background: green}]}
          text: The sixth text is shown, to be acknowledged
          clause: SUBSET-035 13.4.2.1
        - signal: dmi_supervision
          becomes: {pointer: grey, permitted: {speed: 130, colour: white, hook: true, bar: false}}
          text: The permitted speed of 130 km/h is shown as a white hook
          clause: SUBSET-035 13.4.6.4
        - signal: dmi_sounds
          becomes: [{continuous: true, segments: [[1280, 10000]]}]
          text: A continuous sound of 1280 Hz is played
          clause: SUBSET-035 13.4.5.1
    - step: ${third}
      text: The driver acknowledges the text
      at: Tobjects + 17s
      do: [press: ack]
      expect: ["${request gone}"]
values:
  header: {Q_UPDOWN: 1, M_VERSION: 0b0100000, Q_MEDIA: 0, M_DUP: 0, M_MCOUNT: 255, Q_LINK: 1}

  # Expectations of an on-board. A case may give the DMI another limit.
  DMI limit: 5s
  level 1 announced:
    {signal: dmi_status, becomes: {announcement: L1}, text: The DMI announces level 1, clause: SUBSET-026 5.10.1.3}
  request gone:
    {signal: dmi_status, becomes: {acknowledge: {absent: true}}, text: The request is gone, clause: DMI 3.6.0 5.4.1}
  buttons gone: &gone
    signal: dmi_buttons
    becomes: []
    within: ${DMI limit}
    until: END
    text: The STM's buttons are gone
    clause: SUBSET-035 13.2.1.2
  indicators gone: {<<: *gone, signal: dmi_indicators, text: The STM's indicators are gone}
  texts gone: {<<: *gone, signal: dmi_texts, becomes: {without: "${text of the STM}"}, text: The STM's texts are gone}
  supervision gone: {<<: *gone, signal: dmi_supervision, becomes: {absent: true}, text: The STM's speeds are gone}
  sound stopped: {<<: *gone, signal: dmi_sounds, text: The STM's sound has stopped}
  text of the STM:
    one_of:
      - source: stm
      - text:
          one_of:
            [TEST TEXT MESSAGE->1, TEST TEXT MESSAGE->2, TEST TEXT MESSAGE->3, TEST TEXT MESSAGE->4,
             TEST TEXT MESSAGE->5, TEST TEXT MESSAGE->6]
  no FA order: {no_message: FA order, text: STM X is not ordered to FA, clause: SUBSET-035 10.3.2.4 (C16)}
  control kept:
    no_disconnect: control
    for: 10s
    text: The STM Control connection stays open
    clause: SUBSET-035 8.7.1.2
  nothing more: {no_message: any order or status, text: STM X is sent nothing more, clause: SUBSET-035 10.3.2.2}

  # Expectations of an STM. A case may give the reports another limit.
  report limit: max(Ts3, Ts4)
  CS told to the BIU: &told
    message: CS report
    via: biu
    if_open: true
    within: ${report limit}
    text: The STM reports CS to the BIU
    clause: SUBSET-035 9.3.1.4 c
  CS told to the TIU: {<<: *told, via: tiu, text: The STM reports CS to the TIU}
  CS told to the DMI: {<<: *told, via: dmi, text: The STM reports CS to the DMI}
  CS told to the recorder: {<<: *told, via: juridical, text: The STM reports CS to the Juridical Data Function}
  BIU closed: &closed
    disconnects: biu
    if_open: true
    option: closes_connections
    within: Ts4
    text: The STM closes the BIU connection
    clause: SUBSET-035 8.7.1.2
  TIU closed: {<<: *closed, disconnects: tiu, text: The STM closes the TIU connection}
  DMI closed: {<<: *closed, disconnects: dmi, text: The STM closes the DMI connection}
  recorder closed: {<<: *closed, disconnects: juridical, text: The STM closes the juridical connection}
  requirements of the STM:
    - SUBSET-035 8.7.1.2
    - SUBSET-035 9.2.1.1 (DA to CS)
    - SUBSET-035 9.2.1.2 (4a)
    - SUBSET-035 9.3.1.4 c

  # Notes that several cases have.
  note on the announcement:
    where: Preliminary test case, message 1
    printed: The border is 1000 m ahead, and the acknowledgement area begins 500 m before it.
    reading: >-
      At 60 km/h the train would pass that border, with no authority, 1 s after step P6. It is 1500 m ahead, and the
      area begins at the same place. The border group makes the transition where the train then is.
  note on the order:
    where: The order and the status
    printed: They are one message, and later steps count from it.
    reading: >-
      They may come in two. The steps count from the order, as the on-board's time-out does (SUBSET-035 10.3.2.4), or
      a late status would make the STM's report late.
  note on the telegram:
    where: The border group
    printed: V_LOA and T_LOA.
    reading: SUBSET-026 3.6.0 calls them V_EMA and T_EMA.
  note on idle messages:
    where: The closing of connections
    printed: Idle messages end on the closed connections, and go on for STM Control.
    reading: >-
      Idle messages belong to the Safe Link Layer, where the monitor follows them on a bus. The case judges that STM
      Control is not closed.
  note on silence:
    where: The FA order
    printed: No more messages are exchanged.
    reading: For 5 s the STM gets no further order and no status. The multicasts go on for the other STMs.
  note on the other connections:
    where: The rows after the CS report
    printed: The STM reports CS on its other connections, and closes them.
    reading: >-
      SUBSET-035 8.7.1.2 leaves it to the STM whether it closes them. Each that is open must carry the report, or be
      closed instead, so the limit is the longer of Ts3 and Ts4. The closing itself is judged where the supplier
      declares closes_connections, else recorded only.
