format: 1
id: 4d.2
title: From level NTC to level 1 during a National Trip Procedure
purpose: >-
  The train passes the border to level 1 while the STM reports a National Trip Procedure. The on-board must enter TR,
  order the STM to CS and delete its objects. The STM must report CS in time, though its trip has not ended.
origin: unisig
identity: "004"
source: SUBSET-074-2-4 3.1.0, test case 4d.2, page 102
include: [shared.yaml]
messages:
  3:
    packets:
      - STM-5: {M_LEVEL: L1, M_MODESTM: TR}
      - STM-14: {NID_STMSTATEORDER: U-CS}
  status: {packets: [STM-5: {M_LEVEL: L1, M_MODESTM: TR}]}
onboard:
  requirements:
    - SUBSET-035 8.7.1.2
    - SUBSET-035 10.3.2.2 (DA to CS)
    - SUBSET-035 10.3.2.4 (B4a)
    - SUBSET-035 10.3.2.6
    - SUBSET-035 10.3.2.7 (B4a)
    - SUBSET-035 10.5.1.1 a
    - SUBSET-035 10.13.1.1
    - SUBSET-035 13.2.1.2
    - SUBSET-026 4.6.3 [38]
  notes:
    - ${note on the announcement}
    - ${note on the telegram}
    - ${note on idle messages}
    - where: Step 1
      printed: The STM starts to send its trip cyclically.
      reading: >-
        No cycle is given. Step 2a repeats it after 8 s, which keeps it active until the CS report (SUBSET-035
        10.13.1.1).
    - ${note on the order}
  start:
    stms: {X: {state: DA, connections: [dmi, tiu, biu, juridical]}}
    mode: SN
    level: NTC ${X}
    speed: 60
  steps:
    - run: preliminary test case in SN
    - step: 1
      text: STM X reports a National Trip Procedure
      name: Tcase
      do: [send: national trip]
    - step: 2
      text: The train passes the border to level 1
      at: Tcase + 3s
      name: T1
      do: [balises: border to level 1]
      expect:
        - {message: CS order, time: T2, text: The on-board orders STM X to CS, clause: SUBSET-035 10.3.2.4 (B4a)}
        - message: status
          text: The on-board reports TR in level 1
          clause: SUBSET-035 10.5.1.1 a, SUBSET-026 4.6.3 [38]
        - ${buttons gone}
        - ${indicators gone}
        - ${texts gone}
        - ${supervision gone}
        - ${sound stopped}
        - signal: dmi_status
          becomes: {mode: TR, level: L1}
          text: The DMI shows TR and level 1
          clause: SUBSET-026 4.7.2
    - step: 2a
      text: STM X repeats its trip
      at: Tcase + 8s
      do: [send: national trip]
    - step: 3
      text: STM X reports CS in time
      at: T2 + 8s
      name: T3
      do: [{send: CS report, alone: true}]
      expect:
        - ${no FA order}
    - step: 4
      text: STM X reports CS on its other connections
      at: T3 + 1s
      name: T4
      do:
        - {send: CS report, via: biu}
        - {send: CS report, via: tiu}
        - {send: CS report, via: dmi}
        - {send: CS report, via: juridical}
    - step: 5
      text: STM X closes all its connections but STM Control
      at: T4 + 5s
      do: [disconnect: biu, disconnect: tiu, disconnect: dmi, disconnect: juridical]
      expect:
        - ${control kept}
  end:
    stms: {X: CS}
    connections: {X: {dmi: closed, tiu: closed, biu: closed, juridical: closed}}
    mode: TR
    level: L1
    signals: {train_data: unchanged}
    bench: {"Direction controller, cab and NTC isolation": unchanged}
stm:
  requirements: ${requirements of the STM}
  applies: {national_trip: true}
  notes:
    - ${note on the other connections}
    - ${note on idle messages}
  start:
    stms: {X: {state: DA}}
    mode: SN
    level: NTC ${X}
    speed: 60
  steps:
    - step: 1
      text: The national system trips the train
      do: [{signal: national, value: {action: trip}}]
      expect:
        - message: national trip
          within: Ts6
          time: T1
          text: The STM reports its National Trip Procedure
          clause: SUBSET-035 9.2.1.3
    - step: 2
      text: The on-board reports TR in level 1 and orders the STM to CS
      at: T1 + 8s
      do: [send: 3]
      expect:
        - message: CS report
          within: 10s
          text: The STM reports CS to the STM Control Function
          clause: SUBSET-035 9.2.1.2 (4a)
        - ${CS told to the BIU}
        - ${CS told to the TIU}
        - ${CS told to the DMI}
        - ${CS told to the recorder}
        - ${BIU closed}
        - ${TIU closed}
        - ${DMI closed}
        - ${recorder closed}
        - {no_disconnect: control, until: END, text: The STM keeps STM Control open, clause: SUBSET-035 8.7.1.2}
  end:
    stms: {X: CS}
    mode: TR
    level: L1
    bench: {Train data and the inputs of the train interface: unchanged}
