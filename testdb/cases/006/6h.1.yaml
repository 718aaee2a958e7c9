format: 1
id: 6h.1
title: The STM is told new National Values, adhesion and train running number
purpose: >-
  A balise brings National Values that let the driver change the adhesion factor. The driver does so, and then changes
  the train running number. The on-board must pass on each change.
origin: unisig
identity: "006"
source: SUBSET-074-2-6 3.1.0, test case 6h.1, page 90
include: [shared.yaml]
values:
  # Any legal values, chosen to differ from the defaults of SUBSET-026 A.3.2. Speeds are in steps of 5 km/h.
  national values: &values
    {V_NVSHUNT: 5, V_NVSTFF: 7, V_NVONSIGHT: 4, V_NVLIMSUPERV: 22, V_NVUNFIT: 16, V_NVREL: 3,
     Q_NVSBTSMPERM: 0, Q_NVEMRRLS: 1, Q_NVGUIPERM: 1, Q_NVSBFBPERM: 1, Q_NVINHSMICPERM: 1,
     V_NVALLOWOVTRP: 2, V_NVSUPOVTRP: 9, T_NVOVTRP: 45, M_NVCONTACT: 1, T_NVCONTACT: 70, M_NVDERUN: 0,
     Q_NVDRIVER_ADHES: 1, A_NVMAXREDADH1: 18, A_NVMAXREDADH2: 13, A_NVMAXREDADH3: 11, Q_NVLOCACC: 17,
     M_NVAVADH: 10, M_NVEBCL: 6, Q_NVKINT: 0}
  distances: &metres {Q_SCALE: 1, D_NVROLL: 5, D_NVOVTRP: 150, D_NVPOTRP: 90, D_NVSTFF: 2500}
balises:
  B1:
    - header: {Q_UPDOWN: 1, M_VERSION: 0b0100000, Q_MEDIA: 0, M_DUP: 0, M_MCOUNT: 255, Q_LINK: 0}
      packets:
        - Packet 3: {<<: [*values, *metres], Q_DIR: 2, D_VALIDNV: 32767}
  other values:
    - header: {M_MCOUNT: 255, Q_LINK: 0}
      packets:
        - Packet 3: {<<: [*values, *metres], Q_DIR: 2, D_VALIDNV: 32767, V_NVSHUNT: 6, Q_NVDRIVER_ADHES: 0}
messages:
  1:
    packets:
      - STM-178:
          <<: *values
          one_of: [*metres, {Q_SCALE: 0, D_NVROLL: 50, D_NVOVTRP: 1500, D_NVPOTRP: 900, D_NVSTFF: 25000}]
  2: {packets: [STM-177: {M_ADHESION: 0}]}
  3: {packets: [STM-177: {M_ADHESION: 0, NID_OPERATIONAL_STM: 0x60815FFF}]}
onboard:
  requirements:
    - SUBSET-035 10.4.1.6
    - SUBSET-035 10.4.1.8 b
    - SUBSET-035 10.4.1.9 b
  notes:
    - where: Telegram B1
      printed: Any legal National Values.
      reading: >-
        An on-board keeps them without power, and owes STM-178 only for a change. So step 0 first gives it other values.
  start:
    stms: {X: {state: DA}}
    mode: SN
    level: NTC ${X}
    speed: 40
  steps:
    - {step: 0, text: The train passes a balise with other National Values, do: [balises: other values]}
    - step: 1
      text: The train passes a balise with National Values that apply at once
      at: T0 + 6s
      name: Tcase
      do: [balises: B1]
      expect:
        - message: 1
          within: Ts16
          text: The on-board sends these values
          clause: SUBSET-035 10.4.1.6, 10.4.1.9 b
    - step: 2
      text: The driver selects slippery rail
      at: Tcase + 5s
      do: [press: "adhesion:slippery"]
      expect:
        - {message: 2, time: T2, text: The on-board sends the adhesion factor, clause: SUBSET-035 10.4.1.8 b}
    - step: 3
      text: The driver enters the train running number 60815
      at: max(Tcase + 10s, T2)
      do: [press: running_number, {signal: driver, value: {type: "60815"}}, press: enter]
      expect:
        - message: 3
          compare: [NID_OPERATIONAL_STM != T2.NID_OPERATIONAL_STM]
          text: The on-board sends the new number
          clause: SUBSET-035 10.4.1.8 b
  end:
    stms: {X: unchanged}
    mode: unchanged
    level: unchanged
    signals: {train_data: unchanged}
    bench: {Train state and NTC isolation: unchanged}
