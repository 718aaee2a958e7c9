# What the cases of identity 003 have in common. Model-labelled transcription of SUBSET-074-2-3 3.1.0.
#
# Messages and balise groups are named by what they say, since the tables give one name to different ones.
format: 1
balises:
  # Telegrams BA1 and BA2 of 3b.1. A case may give another distance.
  announcement:
    - header: ${header}
      packets:
        - ${authority}
        - ${gradient}
        - ${speed profile}
        - Packet 41:
            {Q_DIR: 1, Q_SCALE: 1, D_LEVELTR: "${distance}", M_LEVELTR: NTC, NID_NTC: "${NTC}", L_ACKLEVELTR: "${distance}",
             levels: [{M_LEVELTR: L0, L_ACKLEVELTR: "${distance}"}]}
    - header: ${header}
  announcement without level 0:
    - header: ${header}
      packets:
        - ${authority}
        - ${gradient}
        - ${speed profile}
        - Packet 41:
            {Q_DIR: 1, Q_SCALE: 1, D_LEVELTR: "${distance}", M_LEVELTR: NTC, NID_NTC: "${NTC}", L_ACKLEVELTR: "${distance}"}
    - header: ${header}
  announcement in version 1.0:
    - header: ${header of version 1}
      packets:
        - ${authority}
        - ${gradient}
        - ${speed profile}
        - Packet 41: {Q_DIR: 1, Q_SCALE: 1, D_LEVELTR: 300, M_LEVELTR: NTC, NID_NTC: "${NTC}", L_ACKLEVELTR: 200}
    - header: ${header of version 1}
  border:
    - header: ${header}
      packets:
        - Packet 41:
            {Q_DIR: 1, Q_SCALE: 1, D_LEVELTR: 32767, M_LEVELTR: NTC, NID_NTC: "${NTC}", L_ACKLEVELTR: 200,
             levels: [{M_LEVELTR: L0, L_ACKLEVELTR: 200}]}
    - header: ${header}
  border without level 0:
    - header: ${header}
      packets:
        - Packet 41: {Q_DIR: 1, Q_SCALE: 1, D_LEVELTR: 32767, M_LEVELTR: NTC, NID_NTC: "${NTC}", L_ACKLEVELTR: 200}
    - header: ${header}
messages:
  HS order: {packets: [STM-14: {NID_STMSTATEORDER: HS}]}
  CS order: {packets: [STM-14: {NID_STMSTATEORDER: U-CS}]}
  FA order: {packets: [STM-14: {NID_STMSTATEORDER: FA}]}
  DA order: {packets: [STM-14: {NID_STMSTATEORDER: DA}]}
  SN: {packets: [STM-5: {M_LEVEL: NTC, NID_NTC: "${NTC}", M_MODESTM: SN}]}
  DA order and SN:
    packets:
      - STM-14: {NID_STMSTATEORDER: DA}
      - STM-5: {M_LEVEL: NTC, NID_NTC: "${NTC}", M_MODESTM: SN}
  CS order and SB:
    packets:
      - STM-14: {NID_STMSTATEORDER: U-CS}
      - STM-5: {M_LEVEL: L1, M_MODESTM: SB}
  CS order and UN:
    packets:
      - STM-14: {NID_STMSTATEORDER: U-CS}
      - STM-5: {M_LEVEL: L0, M_MODESTM: UN}
  CS report: {via: control, packets: [STM-15: {NID_STMSTATE: CS}]}
  HS report: {via: control, packets: [STM-15: {NID_STMSTATE: HS}]}
  DA report: {via: control, packets: [STM-15: {NID_STMSTATE: DA}]}
  FA report: {via: control, packets: [STM-15: {NID_STMSTATE: FA}]}
  max speed 180: {packets: [STM-15: {NID_STMSTATE: HS}, STM-16: {V_STMMAX: 36}]}
  # Of 3g.1 and 3g.2.
  opening: {packets: [STM-1: {N_VERMAJOR: 4, N_VERMINOR: 0}, STM-15: {NID_STMSTATE: HS}]}
  version: {packets: [STM-1: {N_VERMAJOR: 4, N_VERMINOR: 0}]}
  TIU status:
    via: tiu
    packets:
      - STM-1: {N_VERMAJOR: 4, N_VERMINOR: 0}
      - STM-139: {M_TIDIR_STATUS: forward, M_TICAB_STATUS: 1}
      - STM-141: {}
  BIU status:
    via: biu
    packets:
      - STM-1: {N_VERMAJOR: 4, N_VERMINOR: 0}
      - STM-136: {}
      - STM-143: {}
  neutral: {packets: [STM-139: {M_TIDIR_STATUS: neutral, M_TICAB_STATUS: 1}]}
  button:
    packets:
      - STM-15: {NID_STMSTATE: HS}
      - STM-32: {buttons: [{NID_BUTTON: 1, NID_BUTPOS: 1, NID_ICON: 0, M_BUT_ATTRIB: 0b1000000001, X_CAPTION: AB}]}
  indicator:
    packets:
      - STM-15: {NID_STMSTATE: HS}
      - STM-35: {indicators: [{NID_INDICATOR: 1, NID_INDPOS: 1, NID_ICON: 0, M_IND_ATTRIB: 0b1000000001, X_CAPTION: AB}]}
  text:
    packets:
      - STM-15: {NID_STMSTATE: HS}
      - STM-38: {NID_XMESSAGE: 1, M_XATTRIBUTE: 0b1000000001, Q_ACK: 0, X_TEXT: A}
  deletion: {packets: [STM-15: {NID_STMSTATE: HS}, STM-39: {NID_XMESSAGE: 1}]}
  speeds:
    packets:
      - STM-15: {NID_STMSTATE: HS}
      - STM-43:
          {Q_SCALE: 2, V_PERMIT: 10, V_TARGET: 10, V_RELEASE: 10, V_INTERV: 10, D_TARGET: 100, M_COLOUR_SP: 1,
           M_COLOUR_PS: 1, Q_DISPLAY_PS: 1, M_COLOUR_TS: 1, Q_DISPLAY_TS: 1, M_COLOUR_RS: 1, Q_DISPLAY_RS: 1,
           M_COLOUR_IS: 1, Q_DISPLAY_IS: 1, Q_DISPLAY_TD: 1}
  sound:
    packets:
      - STM-15: {NID_STMSTATE: HS}
      - STM-46: {sounds: [{NID_SOUND: 0, Q_SOUND: continuous, segments: [{M_FREQ: 4, T_SOUND: 10}]}]}
values:
  # The NID_NTC of the level that the balises order, and how far ahead it is announced. A case may give others.
  NTC: ${X}
  distance: 200

  header: {Q_UPDOWN: 1, M_VERSION: 0b0100000, Q_MEDIA: 0, M_DUP: 0, M_MCOUNT: 255, Q_LINK: 0}
  header of version 1: {Q_UPDOWN: 1, M_VERSION: 0b0010000, Q_MEDIA: 0, M_DUP: 0, M_MCOUNT: 255, Q_LINK: 0}
  # V_EMA and T_EMA are the tables' V_LOA and T_LOA.
  authority:
    Packet 12:
      {Q_DIR: 1, Q_SCALE: 2, V_MAIN: 40, V_EMA: 40, T_EMA: 1023, L_ENDSECTION: 32767,
       Q_SECTIONTIMER: 0, Q_ENDTIMER: 0, Q_DANGERPOINT: 0, Q_OVERLAP: 0}
  gradient:
    Packet 21: {Q_DIR: 1, Q_SCALE: 2, D_GRADIENT: 0, Q_GDIR: 0, G_A: 0}
  speed profile:
    Packet 27: {Q_DIR: 1, Q_SCALE: 2, D_STATIC: 0, V_STATIC: 40, Q_FRONT: 1}

  SN reported: {message: SN, text: The on-board reports SN in level NTC X, clause: SUBSET-035 10.5.1.1 a}
  no FA order: {no_message: FA order, text: The STM is not ordered to FA, clause: SUBSET-035 10.3.2.4}
  moving: {Train state: moving, Direction controller: forward, Cab: A, NTC isolation: none}
  standing: {Train state: standstill, Direction controller: forward, Cab: A, NTC isolation: none}
  the on-board's side: {Train data and the inputs of the train interface: unchanged}

  # Notes that several cases have.
  note on the distance:
    where: The announcement
    printed: The border is 200 m ahead, and so is the beginning of the acknowledgement area before it.
    reading: >-
      At 36 km/h the train would make the transition after 20 s, sooner than the steps have it. The times are kept, and
      both distances are ${distance} m. A border group makes the transition where the train then is.
  note on the order:
    where: The order and the status
    printed: They are one message, and later steps count from it.
    reading: >-
      They may come in two. The steps count from the order, as the on-board's time-out does (SUBSET-035 10.3.2.4), or
      a late status would make the STM's report late.
  note on the speeds:
    where: The speeds on the DMI
    printed: The speed profile must be above the STM's speeds, and these are shown.
    reading: >-
      The train data allow 200 km/h, as the authority does. The DMI must show that at the start, since a slower
      train would hide the STM's speeds. A target speed is the next lower limit ahead, whether the dial or the planning
      area shows it.
  note on the level request:
    where: Step 1a
    printed: The driver does not acknowledge the level transition in any step.
    reading: >-
      That request (SUBSET-026 5.10.4.1) would stand before the one for the STM's failure, so an added step answers it.
  note on the standstill:
    where: The step that stops the train
    printed: The odometer shows the standstill within 10 s.
    reading: The train needs just those 10 s at 1 m/s², so the reading has 1 s more, as in step 8 of 3b.9.
  note on the missing report:
    where: The step that reports HS
    printed: No step reports HS, yet the STM ends in HS and gets no FA order.
    reading: An added step reports it, or the on-board would order FA after 10 s (SUBSET-035 10.3.2.4, C16).
  note on the lost STM:
    where: End conditions
    printed: The STM is in FA.
    reading: With no connection left, no order can show that. Step 2 judges it by the message that the STM has failed.
