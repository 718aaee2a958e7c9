# What the cases of identity 012 have in common. Model-labelled transcription of SUBSET-074-2-12 3.1.0.
#
# Messages and balise groups are named by what they say, since the tables give one number to different ones. The groups
# are the telegrams B1 to B4 of 12a.2, whose V_LOA and T_LOA are V_EMA and T_EMA in SUBSET-026 3.6.0.
# A step P1 brings starting conditions about. It comes first, so a table's own T0 is then called Tcase.
format: 1
balises:
  national values:
    - header: ${header}
      packets:
        - Packet 3:
            {Q_DIR: 1, Q_SCALE: 1, D_VALIDNV: 0, V_NVSHUNT: 6, V_NVSTFF: 8, V_NVONSIGHT: 6, V_NVLIMSUPERV: 20,
             V_NVUNFIT: 20, V_NVREL: 8, D_NVROLL: 2, Q_NVSBTSMPERM: 1, Q_NVEMRRLS: 0, Q_NVGUIPERM: 0, Q_NVSBFBPERM: 0,
             Q_NVINHSMICPERM: 0, V_NVALLOWOVTRP: 20, V_NVSUPOVTRP: 20, D_NVOVTRP: 2000, T_NVOVTRP: 60, D_NVPOTRP: 200,
             M_NVCONTACT: 2, T_NVCONTACT: 255, M_NVDERUN: 1, D_NVSTFF: 32767, Q_NVDRIVER_ADHES: 0, A_NVMAXREDADH1: 20,
             A_NVMAXREDADH2: 14, A_NVMAXREDADH3: 14, Q_NVLOCACC: 12, M_NVAVADH: 0, M_NVEBCL: 9, Q_NVKINT: 0}
    - header: ${header}
  announcement:
    - header: ${header}
      packets:
        - Packet 12:
            {Q_DIR: 1, Q_SCALE: 2, V_MAIN: 40, V_EMA: 40, T_EMA: 1023, L_ENDSECTION: 32767, Q_SECTIONTIMER: 0,
             Q_ENDTIMER: 0, Q_DANGERPOINT: 0, Q_OVERLAP: 0}
        - Packet 21: {Q_DIR: 1, Q_SCALE: 2, D_GRADIENT: 0, Q_GDIR: 0, G_A: 0}
        - Packet 27: {Q_DIR: 1, Q_SCALE: 2, D_STATIC: 0, V_STATIC: 40, Q_FRONT: 1}
        - Packet 41: {Q_DIR: 1, Q_SCALE: 1, D_LEVELTR: "${distance}", M_LEVELTR: NTC, NID_NTC: "${X}", L_ACKLEVELTR: 0}
    - header: ${header}
  border:
    - header: ${header}
      packets: [Packet 41: {Q_DIR: 1, Q_SCALE: 1, D_LEVELTR: 32767, M_LEVELTR: NTC, NID_NTC: "${X}", L_ACKLEVELTR: 0}]
    - header: ${header}
messages:
  CS report: {via: control, packets: [STM-15: {NID_STMSTATE: CS}]}
  HS report: {via: control, packets: [STM-15: {NID_STMSTATE: HS}]}
  DA report: {via: control, packets: [STM-15: {NID_STMSTATE: DA}]}
  CS order: {packets: [STM-14: {NID_STMSTATEORDER: U-CS}]}
  HS order: {packets: [STM-14: {NID_STMSTATEORDER: HS}]}
  FA order: {packets: [STM-14: {NID_STMSTATEORDER: FA}]}
  DA order and SN: {packets: [STM-14: {NID_STMSTATEORDER: DA}, STM-5: {M_LEVEL: NTC, NID_NTC: "${X}", M_MODESTM: SN}]}
  SR in level 1: {packets: [STM-5: {M_LEVEL: L1, M_MODESTM: SR}]}
  override active: {packets: [STM-7: {Q_OVR_STATUS: 1}]}
  override over: {packets: [STM-7: {Q_OVR_STATUS: 0}]}
values:
  header: {Q_UPDOWN: 1, M_VERSION: 0b0100000, Q_MEDIA: 0, M_DUP: 0, M_MCOUNT: 255, Q_LINK: 1}
  distance: 2000
  T_NVOVTRP: 60s
  no FA order: {no_message: FA order, text: STM X is not ordered to FA, clause: "SUBSET-035 10.3.2.4 (C16, D16)"}
  switch closed: {main_switch_open: false}
  brakes released: {train_commands: "${switch closed}", emergency_brake: false, service_brake: false}
  the train: {Train state and NTC isolation: unchanged}
  the stopped train: {Train state: standstill, NTC isolation: unchanged}
  the on-board's side: {"Train data, brake status and the train interface": unchanged}

  # Notes that several cases have.
  note on the national values:
    where: Step P1
    printed: T_NVOVTRP is a national value, as telegram B1 of 12a.2 gives it.
    reading: The step sends that telegram. An on-board keeps those values afterwards.
  note on the mode:
    where: Starting conditions
    printed: One of several modes.
    reading: It is FS.
  note on the train data:
    where: End conditions
    printed: The train data are unchanged.
    reading: SH leaves them to be revalidated (SUBSET-026 4.10).
  note on the brake status:
    where: Starting and end conditions
    printed: The brake status is Release, and then unchanged.
    reading: >-
      That status only tells whether a brake is available (SUBSET-035 5.2.5.3). The row is read as the brake command.
    open: true
  note on the stop:
    where: Steps 2 and 3
    printed: The train is moving, and is brought to a stop.
    reading: The odometer that the bench plays keeps one speed, so the train stands throughout. The times are kept.
