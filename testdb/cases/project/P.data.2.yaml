format: 1
id: P.data.2
title: Every STM gets the National Values that a balise group brings
origin: project
source: STM Bench's own case, written from SUBSET-035 3.2.0. It is not UNISIG's
include: [shared.yaml]
purpose: >-
  The train is given the default values, then values that differ from them in every item, then the defaults again. An
  on-board keeps them without power, so any that it had stored are lost. It may choose another scale for distances. The
  standard sets no time, so each message has 5 s.
values:
  # SUBSET-026 A.3.2. Speeds are in steps of 5 km/h.
  defaults: &defaults
    {V_NVSHUNT: 6, V_NVSTFF: 8, V_NVONSIGHT: 6, V_NVLIMSUPERV: 20, V_NVUNFIT: 20, V_NVREL: 8,
     Q_NVSBTSMPERM: 1, Q_NVEMRRLS: 0, Q_NVGUIPERM: 0, Q_NVSBFBPERM: 0, Q_NVINHSMICPERM: 0,
     V_NVALLOWOVTRP: 0, V_NVSUPOVTRP: 6, T_NVOVTRP: 60, M_NVCONTACT: 2, T_NVCONTACT: 255, M_NVDERUN: 1,
     Q_NVDRIVER_ADHES: 0, A_NVMAXREDADH1: 20, A_NVMAXREDADH2: 14, A_NVMAXREDADH3: 14, Q_NVLOCACC: 12,
     M_NVAVADH: 0, M_NVEBCL: 9}
  default metres: &default_metres {Q_SCALE: 1, D_NVROLL: 2, D_NVOVTRP: 200, D_NVPOTRP: 200, D_NVSTFF: 32767}
  others: &others
    {V_NVSHUNT: 5, V_NVSTFF: 7, V_NVONSIGHT: 4, V_NVLIMSUPERV: 22, V_NVUNFIT: 16, V_NVREL: 3,
     Q_NVSBTSMPERM: 0, Q_NVEMRRLS: 1, Q_NVGUIPERM: 1, Q_NVSBFBPERM: 1, Q_NVINHSMICPERM: 1,
     V_NVALLOWOVTRP: 2, V_NVSUPOVTRP: 9, T_NVOVTRP: 45, M_NVCONTACT: 1, T_NVCONTACT: 70, M_NVDERUN: 0,
     Q_NVDRIVER_ADHES: 1, A_NVMAXREDADH1: 18, A_NVMAXREDADH2: 13, A_NVMAXREDADH3: 11, Q_NVLOCACC: 17,
     M_NVAVADH: 10, M_NVEBCL: 6}
  other metres: &other_metres {Q_SCALE: 1, D_NVROLL: 5, D_NVOVTRP: 150, D_NVPOTRP: 90, D_NVSTFF: 2500}
balises:
  default values:
    - header: {M_MCOUNT: 255}
      packets:
        - Packet 3: {<<: [*defaults, *default_metres], Q_DIR: 1, D_VALIDNV: now, Q_NVKINT: 0}
    - header: {M_MCOUNT: 255}
  other values:
    - header: {M_MCOUNT: 255}
      packets:
        - Packet 3: {<<: [*others, *other_metres], Q_DIR: 1, D_VALIDNV: now, Q_NVKINT: 0}
    - header: {M_MCOUNT: 255}
messages:
  default values:
    packets:
      - STM-178:
          <<: *defaults
          one_of: [*default_metres, {Q_SCALE: 0, D_NVROLL: 20, D_NVOVTRP: 2000, D_NVPOTRP: 2000, D_NVSTFF: 32767}]
  other values:
    packets:
      - STM-178:
          <<: *others
          one_of: [*other_metres, {Q_SCALE: 0, D_NVROLL: 50, D_NVOVTRP: 1500, D_NVPOTRP: 900, D_NVSTFF: 25000}]
onboard:
  requirements: [SUBSET-035 10.4.1.6, SUBSET-035 10.4.1.9]
  start:
    stms: {X: {state: CS}, Y: {state: CS}}
    mode: FS
  steps:
    - step: 1
      text: The train passes a group with the default values, which it may have already
      do: [balises: default values]
    - step: 2
      text: The train passes a group with other values
      at: T0 + 6s
      do: [balises: other values]
      expect:
        - {message: other values, text: STM X gets these values, clause: SUBSET-035 10.4.1.9 b}
        - {message: other values, stm: Y, text: STM Y gets them too, clause: SUBSET-035 10.4.1.9 b}
    - step: 3
      text: The train passes the default values again
      do: [balises: default values]
      expect:
        - {message: default values, text: STM X gets these values, clause: SUBSET-035 10.4.1.9 b}
