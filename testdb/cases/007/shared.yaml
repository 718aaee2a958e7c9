# What all cases of identity 007h have in common. Model-labelled transcription of SUBSET-074-2-7-h 3.0.0.
#
# Besides the tables' T0, T1 ..., these names mark inputs, so that an expectation can last until one of them:
#   Trequest, Tcolours   the preliminary requests       Tcaptions, Tgauges, Ttext, Tplay   the requests in DA
#   Tntc                 what leads to the DA order     Tack   the driver acknowledges the level
#   Tda                  the DA report                  Tend   what ends the STM's display
format: 1
notes:
  - where: DMI configurations and supplier delays
    printed: Configurations 7a.1 to 7a.9 and the delays Ts are defined in another part of SUBSET-074-2.
    reading: >-
      That part was not at hand. 7a.1 is the unified service. The customisable configurations and the meanings of the
      delays are this project's own, made from what the cases say of them (SUBSET-035 13.5). An empty time limit is 5 s.
  - where: Text messages
    printed: M_XATTRIBUTE is 1000010000b, and the text is shown in group 1.
    reading: The bits are sent as printed. SUBSET-058 8.1.50 reads the first as group 2, so group 2 is expected.
  - where: DMI outputs
    printed: Something is shown, not shown or removed, with no word on how long.
    reading: >-
      It must stay so until the input that changes it, or for 5 s at the end of the case. Preliminary requests stay
      hidden up to the DA report. The layout of the default window is its dial range and the places of its areas.
  - where: Train state
    printed: The train is moving.
    reading: It runs at 20 km/h, which every mode allows, unless the case gives a speed.
balises:
  B1: ${announcement of level NTC X}
  B2: ${border to level NTC X}
  B3: ${border to level 1}
messages:
  E1: ${HS order}
  S1: ${HS report}
  CS report: ${CS report}
runs:
  announcement:
    - step: 1
      text: The train passes the announcement of level NTC X
      do:
        - balises: B1
      expect:
        - message: E1
          time: T1
          text: The on-board orders STM X to HS
          clause: SUBSET-035 10.3.2.4 (A6)
        - signal: dmi_status
          becomes: {announcement: "NTC ${X}"}
          until: T1 + 13s
          text: Area C1 announces the level ${X.name}
          clause: SUBSET-026 5.10.1.3
        - ${layout kept until the request}
    - step: 2
      text: STM X reports HS in time
      at: T1 + 8s
      do:
        - send: S1
  driver acknowledges the level:
    - text: The driver acknowledges the level transition
      at: ${at}
      name: Tack
      do:
        - press: ack
  reports CS:
    - step: ${step}
      text: STM X reports CS in time, as the end conditions need
      at: Tend + 8s
      do:
        - send: CS report
values:
  # Balise groups. Each has two balises, and the second carries no packet but the last.
  header: {Q_UPDOWN: 1, Q_MEDIA: 0, M_DUP: 0, M_MCOUNT: 255, Q_LINK: 0}
  announcement of level NTC X:
    - header: ${header}
      packets:
        - Packet 41: {Q_DIR: 1, Q_SCALE: 1, D_LEVELTR: 5000, M_LEVELTR: NTC, NID_NTC: "${X}", L_ACKLEVELTR: 0}
    - header: ${header}
  border to level NTC X:
    - header: ${header}
      packets:
        - Packet 41: {Q_DIR: 1, Q_SCALE: 1, D_LEVELTR: 0, M_LEVELTR: NTC, NID_NTC: "${X}", L_ACKLEVELTR: 0}
    - header: ${header}
  order to level 1:
    Packet 41: {Q_DIR: 1, Q_SCALE: 1, D_LEVELTR: 0, M_LEVELTR: L1, L_ACKLEVELTR: 0}
  border to level 1:
    - header: ${header}
      packets:
        - ${order to level 1}
        # Not in the tables: 5 km of authority on a level line for 160 km/h.
        - Packet 12:
            {Q_DIR: 1, Q_SCALE: 1, V_MAIN: 32, V_EMA: 0, T_EMA: 1023, L_ENDSECTION: 5000,
             Q_SECTIONTIMER: 0, Q_ENDTIMER: 0, Q_DANGERPOINT: 0, Q_OVERLAP: 0}
        - Packet 21:
            {Q_DIR: 1, Q_SCALE: 1, D_GRADIENT: 0, Q_GDIR: 1, G_A: 0, gradients: [{D_GRADIENT: 5500, Q_GDIR: 1, G_A: 255}]}
        - Packet 27:
            {Q_DIR: 1, Q_SCALE: 1, D_STATIC: 0, V_STATIC: 32, Q_FRONT: 1,
             sections: [{D_STATIC: 5500, V_STATIC: 127, Q_FRONT: 1}]}
    - header: ${header}

  # Messages that the tables print under different names.
  HS order:
    packets:
      - STM-14: {NID_STMSTATEORDER: HS}
  SN and DA order:
    packets:
      - STM-5: {M_LEVEL: NTC, NID_NTC: "${X}", M_MODESTM: SN}
      - STM-14: {NID_STMSTATEORDER: DA}
  FS and CS order:
    packets:
      - STM-5: {M_LEVEL: L1, M_MODESTM: FS}
      - STM-14: {NID_STMSTATEORDER: U-CS}
  CS report: {via: control, packets: [STM-15: {NID_STMSTATE: CS}]}
  HS report: {via: control, packets: [STM-15: {NID_STMSTATE: HS}]}
  DA report: {via: control, packets: [STM-15: {NID_STMSTATE: DA}]}
  FA report: {via: control, packets: [STM-15: {NID_STMSTATE: FA}]}
  text from HS: THIS IS A MESSAGE FROM STM IN HS
  text from DA: THIS IS A MESSAGE FROM STM IN DA
  new text: THIS IS A NEW MESSAGE FROM STM
  black on red: 0b1000010000
  text request in HS:
    STM-38: {NID_XMESSAGE: 100, M_XATTRIBUTE: "${black on red}", Q_ACK: 0, X_TEXT: "${text from HS}"}
  text request in DA:
    packets:
      - STM-15: {NID_STMSTATE: DA}
      - STM-38: {NID_XMESSAGE: 100, M_XATTRIBUTE: "${black on red}", Q_ACK: 0, X_TEXT: "${text from DA}"}

  # Expectations. A run or a case may give other values to these seven names.
  until: Tend + 5s
  text until: Ttext
  hidden until: Tda
  hidden clause: SUBSET-035 13.2.1.1
  removal limit: 5s
  removal not before:
  removal clause: SUBSET-035 13.2.1.2
  text of the STM:
    one_of: [{source: stm}, {text: {one_of: ["${text from HS}", "${text from DA}", "${new text}"]}}]
  no text:
    signal: dmi_texts
    stays: {without: "${text of the STM}"}
    until: ${hidden until}
    text: No text message of the STM is shown
    clause: ${hidden clause}
  text from HS shown:
    signal: dmi_texts
    becomes:
      contains: [{text: "${text from HS}", group: 2, colour: black, background: red, flash: none, acknowledge: false}]
    until: ${text until}
    text: The text "${text from HS}" is shown in group 2, black on red
    clause: SUBSET-035 13.2.1.5
  text from DA shown:
    signal: dmi_texts
    becomes:
      contains: [{text: "${text from DA}", group: 2, colour: black, background: red, flash: none, acknowledge: false}]
      without: {text: "${text from HS}"}
    until: Tend
    text: The text "${text from DA}" is shown in group 2, black on red, and the one from HS is not
    clause: SUBSET-035 13.4.2.1, 13.4.2.4
  text removed:
    signal: dmi_texts
    becomes: {without: "${text of the STM}"}
    not_before: ${removal not before}
    within: ${removal limit}
    until: ${until}
    text: The STM's text message is gone
    clause: ${removal clause}
  layout kept until the request:
    signal: dmi_layout
    unchanged: [dial, moved]
    until: Trequest
    text: The default window keeps its speed dial and its layout
    clause: SUBSET-035 13.2.1.1
  asked to acknowledge level NTC X:
    signal: dmi_status
    becomes: {acknowledge: level, announcement: "NTC ${X}"}
    until: Tack
    text: The driver is asked to acknowledge the level ${X.name}
    clause: SUBSET-026 5.10.4.1, 5.10.4.4
  asked to acknowledge level 1:
    signal: dmi_status
    becomes: {acknowledge: level, announcement: L1}
    for: 5s
    text: The driver is asked to acknowledge level 1
    clause: SUBSET-026 5.10.4.1, 5.10.4.4

  # Conditions and notes that several cases have.
  moving train:
    Train state: moving
    Cab status and NTC isolation: unchanged
  note on the last report:
    where: The last step
    printed: The table ends with the CS order, and the end conditions have the STM in CS.
    reading: >-
      An added step reports CS 8 s after the border, or the on-board would order FA (SUBSET-035 10.3.2.4, C16). As in
      the table, the driver does not acknowledge level 1, and a service brake for that is not judged.
  note on the authority:
    where: The border to level 1
    printed: The telegram has only the level transition order, and the mode becomes FS.
    reading: >-
      With no movement authority the train would trip (SUBSET-026 4.6.3 [39]), and one stored earlier is deleted in SN
      (4.10). The telegram therefore also has packets 12, 21 and 27 (4.8.1.3.1).
  note on the short text message:
    where: The message with the text from DA
    printed: L_MESSAGE 43, and STM-38 with a length of 300.
    reading: They are 44 and 304, as in the message with the text from HS, which has as many characters.
