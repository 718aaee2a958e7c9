format: 1
id: 7h.5
title: Preliminary requests in Trip
purpose: >-
  The train is tripped on its way to the level of STM X, which then asks for its objects. The on-board must hold them
  back across the border, until the driver has acknowledged the trip and X has reported DA, and remove them at the
  border to level 1. X has DMI configuration 7a.3.
origin: unisig
identity: "007"
source: SUBSET-074-2-7-h 3.0.0, test case 7h.5 (7h.3.0.1.1.0)
include: [shared-objects.yaml]
notes:
  - ${note on the short text message}
  - ${note on the last report}
  - ${note on the authority}
  - where: Configuration 7a.3
    printed: It has the ETCS speed dial and sounds.
    reading: The project's 7a.3 has a dial of 250 km/h, moves no area, and has a sound 1 of 20 s.
  - where: Message B1, steps 3 to 9
    printed: D_LEVELTR is 5000 m, yet the train is 500 m from the border at T1 + 28s and stands 13 s later.
    reading: >-
      The times are kept and D_LEVELTR is 985 m. The train runs at 72 km/h and slows at 0.65 m/s² from the trip on, so
      it has covered the 485 m at T1 + 28s, or some seconds sooner if T1 is late. The request may therefore be on show
      when step 6 begins, but not in the first 20 s. Group B3 makes the border where the train then is.
  - where: Message B2
    printed: V_LOA and T_LOA.
    reading: SUBSET-026 3.6.0 calls them V_EMA and T_EMA.
  - where: Step 12
    printed: A time limit of 60, with no output.
    reading: >-
      These are the seconds that the train has to reach its speed. The single sound of step 11 must have ended by the
      time they are over, or it was not played once.
balises:
  B1:
    - header: ${header}
      packets:
        - Packet 41: {Q_DIR: 1, Q_SCALE: 1, D_LEVELTR: 985, M_LEVELTR: NTC, NID_NTC: "${X}", L_ACKLEVELTR: 500}
    - header: ${header}
  B2:
    - header: ${header}
      packets:
        - Packet 12:
            {Q_DIR: 1, Q_SCALE: 1, V_MAIN: 0, V_EMA: 0, T_EMA: 1023, L_ENDSECTION: 0,
             Q_SECTIONTIMER: 0, Q_ENDTIMER: 0, Q_DANGERPOINT: 0, Q_OVERLAP: 0}
    - header: ${header}
  B3: ${border to level NTC X}
  B4: ${border to level 1}
messages:
  E2:
    packets:
      - STM-5: {M_LEVEL: L1, M_MODESTM: TR}
  E3:
    packets:
      - STM-5: {M_LEVEL: NTC, NID_NTC: "${X}", M_MODESTM: TR}
  E4: ${SN and DA order}
  S2: ${DA report}
  E5: ${FS and CS order}
values:
  layout: {dial: 250}
  layout text: The speed dial ends at 250 km/h
  layout limit: Ts3b
onboard:
  requirements:
    - SUBSET-035 5.3.1.1 (preliminary DMI access in TR)
    - SUBSET-035 13.2.1.1
    - SUBSET-035 13.2.1.2
    - SUBSET-035 13.2.1.5
  start:
    stms:
      X: {state: CS, connections: [dmi], dmi: 7a.3}
    mode: FS
    level: L1
    train_data: valid
    speed: 72
    signals: ${no objects}
  steps:
    - run: announcement  # steps 1 and 2
    - step: 3
      text: The train passes a signal at danger and slows down
      at: T1 + 13s
      do:
        - {signal: motion, value: {speed: 0, acceleration: 0.65}}
        - balises: B2
      expect:
        - signal: emergency_brake
          becomes: true
          until: Tntc
          text: The on-board applies the emergency brake, and holds it until the trip is acknowledged
          clause: SUBSET-026 4.4.13.1.2
        - message: E2
          text: The on-board reports TR to STM X
          clause: SUBSET-026 4.6.3 [18], SUBSET-035 10.5.1.1
        - signal: dmi_status
          never: {acknowledge: level}
          until: T0 + 20s
          text: The driver is not yet asked to acknowledge the level
          clause: SUBSET-026 5.10.4.1 a
    - {run: preliminary requests, with: {at: T1 + 18s, colours at: T1 + 23s}}  # steps 4 and 5
    - step: 6
      text: The train is 500 m from the announced border, where the acknowledgement area begins
      at: T1 + 28s
      expect:
        - signal: dmi_status
          shows: {acknowledge: level, announcement: "NTC ${X}"}
          until: Tack
          text: The driver is asked to acknowledge the level ${X.name}
          clause: SUBSET-026 5.10.4.1 a
    - {run: driver acknowledges the level, with: {at: T1 + 31s}}  # step 7
    - step: 8
      text: The train passes the border to level NTC X
      at: T1 + 36s
      do:
        - balises: B3
      expect:
        - message: E3
          text: The on-board reports level NTC X to STM X, still in TR
          clause: SUBSET-035 10.5.1.1
    - step: 9
      text: The train comes to a stand
      at: T1 + 41s
      do:
        - {signal: motion, value: {speed: 0}}
      expect:
        - signal: dmi_status
          becomes: {acknowledge: trip}
          until: Tntc
          text: The driver is asked to acknowledge the trip
          clause: SUBSET-026 4.4.13.1.4
    - step: 10
      text: The driver acknowledges the trip
      at: T1 + 46s
      name: Tntc
      do:
        - press: ack
      expect:
        - signal: emergency_brake
          becomes: false
          until: Tend
          text: The on-board releases the emergency brake
          clause: SUBSET-026 4.6.3 [63]
        - message: E4
          time: T2
          text: The on-board reports SN and orders STM X to DA
          clause: SUBSET-035 10.3.2.4 (A9), 10.5.1.1
        - ${STM layout shown}
    - run: reports DA  # step 11
    - step: 12
      text: The driver speeds the train up to 40 km/h
      at: T2 + 8s
      do:
        - {signal: motion, value: {speed: 40, acceleration: 0.5}}
      expect:
        - signal: dmi_sounds
          shows: []
          within: 60s
          until: Tplay
          text: The single sound comes to its end and is not repeated
          clause: SUBSET-035 13.4.5.1 c
    - {run: capitals, with: {at: T2 + 68s}}  # step 13
    - {run: higher speeds, with: {at: T2 + 73s}}  # step 14
    - {run: other text, with: {at: T2 + 78s, send: D5}}  # step 15
    - {run: continuous sound, with: {at: T2 + 83s, send: D6C}}  # step 16
    - {run: border to level 1, with: {at: T2 + 88s, balises: B4, order: E5}}  # step 17
    - {run: reports CS, with: {step: 17a}}
  end: ${back in level 1}
