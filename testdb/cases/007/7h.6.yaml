format: 1
id: 7h.6
title: Preliminary requests in Stand By, at start of mission
purpose: >-
  The mission starts in the level of STM X, which reaches Hot Standby and asks for its objects before the train data
  are entered. The on-board must hold them back until the driver has acknowledged SN and X has reported DA, and remove
  them at the border to level 1. X has DMI configuration 7a.4.
origin: unisig
identity: "007"
source: SUBSET-074-2-7-h 3.0.0, test case 7h.6 (7h.1.0.1.1.0)
include: [shared-objects.yaml]
notes:
  - ${note on the short text message}
  - ${note on the last report}
  - ${note on the authority}
  - where: Configuration 7a.4
    printed: It is allowed only in this case, which has no sound.
    reading: The project's 7a.4 has a dial of 180 km/h, moves areas B7 and C8, and has no sounds.
  - where: Messages S1 and S4
    printed: They have no STM-15, and L_MESSAGE 6.
    reading: Each message of an STM carries its state (SUBSET-035 9.3.1.4 b). With STM-15 they have 9 bytes.
  - where: Messages E3 and E5
    printed: The padding is 00b.
    reading: Padding is not judged.
  - where: Step 6
    printed: T3 is later than T2 + 23s.
    reading: The driver begins at T2 + 23s, and T3 is the validation.
  - where: Steps 8 and 10
    printed: Both name their output T6.
    reading: T6 is the DA order of step 10. No step counts from the STOP flag of step 8.
  - where: Step 10
    printed: The speed range and the areas are those of STM Y.
    reading: There is only STM X.
balises:
  B1: ${border to level 1}
messages:
  S1:
    packets:
      - STM-15: {NID_STMSTATE: CO}
      - STM-13: {NID_STMSTATEREQUEST: CS}
  E1:
    packets:
      - STM-14: {NID_STMSTATEORDER: U-CS}
  S2: ${CS report}
  E2: ${HS order}
  S3: ${HS report}
  D1:
    packets:
      - STM-15: {NID_STMSTATE: HS}
      - ${request for red buttons}
      - ${request for red indicators}
      - ${text request in HS}
      - ${supervision at 40}
  E3:
    packets:
      - STM-184: {M_DATAENTRYFLAG: 1}
  E4:
    packets:
      - STM-175: {}
      - STM-176: {}
  S4:
    packets:
      - STM-15: {NID_STMSTATE: HS}
      - STM-179: {Q_FOLLOWING: 0, items: []}
  E5:
    packets:
      - STM-184: {M_DATAENTRYFLAG: 0}
  E6: ${SN and DA order}
  S5: ${DA report}
  E7: ${FS and CS order}
values:
  first request: D1
  objects: two buttons, three indicators, a text and supervision information
  layout: {dial: 180, moved: {B7: [350, 260], C8: [400, 265]}}
  layout text: The speed dial ends at 180 km/h, and areas B7 and C8 have moved
onboard:
  requirements:
    - SUBSET-035 5.3.1.1 (preliminary DMI access in SB)
    - SUBSET-035 13.2.1.1
    - SUBSET-035 13.2.1.2
    - SUBSET-035 13.2.1.5
  margins:
    - {length: 5s - Ts9, why: The data entry must be over before the driver selects Start.}
  start:
    stms:
      X: {state: CO, connections: [dmi], dmi: 7a.4}
    mode: SB
    level: NTC ${X}
    train_data: invalid
    speed: 0
    signals: ${no objects}
  steps:
    - step: 1
      text: STM X requests CS
      do:
        - send: S1
      expect:
        - message: E1
          within: Ts4
          time: T1
          text: The on-board orders STM X to CS
          clause: SUBSET-035 10.3.2.4 (A4a)
    - step: 2
      text: STM X reports CS in time
      at: T1 + 8s
      do:
        - send: S2
      expect:
        - message: E2
          within: Ts6
          time: T2
          text: The on-board orders STM X to HS
          clause: SUBSET-035 10.3.2.4 (B6)
    - step: 3
      text: STM X reports HS in time
      at: T2 + 8s
      do:
        - send: S3
    - {run: preliminary requests, with: {at: T2 + 13s, colours at: T2 + 18s}}  # steps 4 and 5
    - step: 6
      text: The driver enters and validates the ETCS train data
      at: T2 + 23s
      name: T3
      do:
        - driver: validate_train_data
      expect:
        - message: E3
          within: Ts7
          time: T4
          text: The on-board sends the START flag
          clause: SUBSET-035 10.7.4.1
    - step: 7
      text: The on-board sends the train data
      at: T4
      expect:
        - message: E4
          within: Ts8
          time: T5
          text: The train data follow the START flag, or come in its message
          clause: SUBSET-035 10.7.4.2
    - step: 8
      text: STM X sends the End of Specific NTC Data Entry
      at: T5 + 8s
      do:
        - send: S4
      expect:
        - message: E5
          within: Ts9
          text: The on-board sends the STOP flag
          clause: SUBSET-035 10.7.4.3 a
    - step: 9
      text: The driver selects Start
      at: T5 + 13s
      do:
        - press: start
      expect:
        - signal: dmi_window
          becomes: {name: default}
          until: Tntc
          text: The DMI goes to the default window
          clause: SUBSET-074-2 7h.6
        - signal: dmi_status
          becomes: {acknowledge: mode, proposed_mode: SN}
          until: Tntc
          text: The driver is asked to acknowledge mode SN
          clause: SUBSET-026 5.4.3.2 (S22)
    - step: 10
      text: The driver acknowledges mode SN
      at: T5 + 18s
      name: Tntc
      do:
        - press: ack
      expect:
        - message: E6
          within: Ts10
          time: T6
          text: The on-board reports SN and orders STM X to DA
          clause: SUBSET-035 10.3.2.4 (A9), 10.5.1.1
        - ${STM layout shown}
    - step: 11
      text: STM X reports DA in time
      at: T6 + 3s
      name: Tda
      do:
        - send: S5
      expect:
        - ${text from HS shown}
        - ${green buttons shown}
        - ${green indicators shown}
        - ${supervision at 40 shown}
    - {run: capitals, with: {at: T6 + 8s}}  # step 12
    - {run: higher speeds, with: {at: T6 + 13s}}  # step 13
    - {run: other text, with: {at: T6 + 18s, send: D5}}  # step 14
    - step: 15
      text: The driver speeds the train up to 20 km/h
      at: T6 + 23s
      do:
        - {signal: motion, value: {speed: 20, acceleration: 0.5}}
    - step: 16
      text: The train passes the border to level 1
      at: T6 + 53s
      name: Tend
      do:
        - balises: B1
      expect:
        - ${asked to acknowledge level 1}
        - message: E7
          text: The on-board reports FS in level 1 and orders STM X to CS
          clause: SUBSET-035 10.3.2.4 (B4a), 10.5.1.1
        - ${buttons removed}
        - ${indicators removed}
        - ${supervision removed}
        - ${text removed}
        - ${ETCS layout back}
    - {run: reports CS, with: {step: 16a}}
  end:
    stms: {X: CS}
    connections: {X: {dmi: unchanged}}
    mode: FS
    level: L1
    signals: {train_data: valid}
    bench: ${moving train}
