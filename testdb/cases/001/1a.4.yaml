format: 1
id: 1a.4
title: The driver changes the language during a start of mission in level NTC
purpose: >-
  The driver chooses level NTC X, which is not in the look-up table, validates the train data, changes the language
  and starts the mission. The STM must be told the language, and go through HS to DA.
origin: unisig
identity: "001"
source: SUBSET-074-2-1 3.1.0, test case 1a.4, page 34
include: [shared.yaml]
messages:
  language: {packets: [STM-30: {NID_DRV_LANG: de}]}
onboard:
  requirements:
    - SUBSET-035 10.1.1.1
    - SUBSET-035 10.1.1.2
    - SUBSET-035 10.1.1.3
    - SUBSET-035 10.2.1.1
    - SUBSET-035 10.2.1.2 c
    - SUBSET-035 10.3.2.2 (CS to HS, HS to DA)
    - SUBSET-035 10.3.2.4 (B6, A9)
    - SUBSET-035 10.3.2.6
    - SUBSET-035 10.5.1.1 a
    - SUBSET-035 10.6.1.1 a
    - SUBSET-026 4.7.2
  notes:
    - ${note on the level list}
    - where: Message 5
      printed: The mode is SN.
      reading: It is SB until step 4, as in message 3a.
    - where: Step 3
      printed: The driver validates the train data and changes the language.
      reading: >-
        Steps 2a and 2b are the validation, with the data entry that it starts. The language goes from English to
        German.
    - where: The last row
      printed: DA is reported at T3 + 8 s, and no FA order follows.
      reading: SUBSET-035 10.3.2.4 (D16) allows 5 s. It is reported after 4 s, in step 5.
  start:
    stms: {X: {state: CS, connections: [dmi, tiu, biu, juridical]}}
  steps:
    - step: 1
      text: The driver selects level NTC X
      do: [press: "level:NTC ${X}"]
      expect:
        - ${list closed}
        - {message: SB in level NTC, within: Ts3, text: The on-board reports the level, clause: SUBSET-035 10.5.1.1 a}
        - message: HS order
          within: Ts3
          time: T1
          text: It orders STM X to HS
          clause: SUBSET-035 10.3.2.4 (B6)
    - {step: 2, text: STM X reports HS, at: T1 + 3s, do: [send: HS report]}
    - step: 2a
      text: The driver validates the train data
      do: [driver: validate_train_data]
      expect:
        - {message: START and train data, text: The on-board starts the data entry, clause: SUBSET-035 10.7.4.2}
    - step: 2b
      text: STM X has no data to ask for
      do: [send: end of entry in HS]
      expect:
        - {message: STOP, time: Tended, text: The on-board ends the data entry, clause: SUBSET-035 10.7.4.3}
    - step: 3
      text: The driver changes the language
      at: max(T1 + 10s, Tended)
      do: [{signal: language, value: de}]
      expect:
        - message: language
          within: Ts14
          time: T2
          text: The on-board names the language
          clause: SUBSET-035 10.6.1.1 a
    - step: 4
      text: The driver presses Start and acknowledges SN
      at: T2 + 3s
      do: [press: start, press: ack]
      expect:
        - {message: SN in level NTC, within: Ts9, text: The on-board reports SN, clause: SUBSET-035 10.5.1.1 a}
        - message: DA order
          within: Ts8
          time: T3
          text: The on-board orders STM X to DA
          clause: SUBSET-035 10.3.2.4 (A9)
    - step: 5
      text: STM X reports DA in time
      at: T3 + 4s
      do: [send: DA report]
      expect:
        - ${no FA order}
  end:
    stms: {X: DA}
    mode: SN
    level: NTC ${X}
    signals:
      train_data: unchanged
      train_commands: unchanged
      traction_cut_off: unchanged
      emergency_brake: unchanged
      service_brake: unchanged
    bench: {Train state: standstill, Inputs of the train and brake interfaces: unchanged}
stm:
  requirements:
    - SUBSET-035 9.2.1.1 (CS to HS, HS to DA)
    - SUBSET-035 9.2.1.2 (9)
    - SUBSET-035 9.3.1.4 c
  notes:
    - where: Steps
      printed: Two rows have the number 2, and those after them 5 and 6.
      reading: The second is step 3.
    - where: Starting conditions
      printed: The active DMI channel is established.
      reading: As with its other connections, that is up to an STM in CS (SUBSET-035 8.3.1.6).
    - ${note on the end of an STM}
  start:
    stms: {X: {state: CS}}
  steps:
    - {step: 1, text: The on-board names another language, do: [send: language]}
    - step: 2
      text: The on-board reports the STM's level and orders it to HS
      at: T0 + 2s
      do: [send: SB and HS order]
      expect:
        - ${HS reported}
    - {step: 3, text: The on-board reports SN, at: T0 + 14s, do: [send: SN in level NTC]}
    - {step: 5, text: The on-board orders the STM to DA, at: T0 + 14.5s, do: [send: DA order]}
    - step: 6
      text: The STM follows
      expect:
        - ${DA reported}
        - {message: DA report, via: dmi, if_open: true, text: It tells the DMI, clause: SUBSET-035 9.3.1.4 c}
        - {message: DA report, via: tiu, if_open: true, text: It tells the TIU, clause: SUBSET-035 9.3.1.4 c}
        - {message: DA report, via: biu, if_open: true, text: It tells the BIU, clause: SUBSET-035 9.3.1.4 c}
        - {message: DA report, via: juridical, if_open: true, text: It tells the recorder, clause: SUBSET-035 9.3.1.4 c}
  end:
    stms: {X: DA}
    mode: SN
    level: NTC ${X}
