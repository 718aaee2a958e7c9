format: 1
id: 4c.1
title: From level NTC to level 1 in SL
purpose: >-
  A sleeping engine passes the border to level 1. The on-board must order the active STM to CS. The STM must report CS
  in time, and may close all its connections but STM Control.
origin: unisig
identity: "004"
source: SUBSET-074-2-4 3.1.0, test case 4c.1, page 78
include: [shared.yaml]
messages:
  2:
    packets:
      - STM-5: {M_LEVEL: L1, M_MODESTM: SL}
      - STM-14: {NID_STMSTATEORDER: U-CS}
  status: {packets: [STM-5: {M_LEVEL: L1, M_MODESTM: SL}]}
onboard:
  requirements:
    - SUBSET-035 8.7.1.2
    - SUBSET-035 10.3.2.2 (DA to CS)
    - SUBSET-035 10.3.2.4 (B4a)
    - SUBSET-035 10.3.2.6
    - SUBSET-035 10.3.2.7 (B4a)
    - SUBSET-035 10.5.1.1 a
  notes:
    - ${note on the telegram}
    - ${note on idle messages}
    - ${note on the order}
  start:
    stms: {X: {state: DA, connections: [tiu, juridical]}}
    mode: SL
    level: NTC ${X}
    train_data: invalid
    cab: none
    speed: 60
    inputs: {direction: neutral}
  steps:
    - step: 1
      text: The train passes the border to level 1
      do: [balises: border to level 1]
      expect:
        - {message: CS order, time: T1, text: The on-board orders STM X to CS, clause: SUBSET-035 10.3.2.4 (B4a)}
        - {message: status, text: The on-board reports SL in level 1, clause: SUBSET-035 10.5.1.1 a}
    - step: 2
      text: STM X reports CS in time
      at: T1 + 8s
      name: T2
      do: [{send: CS report, alone: true}]
      expect:
        - {no_message: FA order, for: 10s, text: STM X is not ordered to FA, clause: SUBSET-035 10.3.2.4 (C16)}
    - step: 3
      text: STM X reports CS on its other connections
      at: T2 + 1s
      name: T3
      do:
        - {send: CS report, via: tiu}
        - {send: CS report, via: juridical}
    - step: 4
      text: STM X closes all its connections but STM Control
      at: T3 + 5s
      do: [disconnect: tiu, disconnect: juridical]
      expect:
        - ${control kept}
  end:
    stms: {X: CS}
    connections: {X: {dmi: unchanged, tiu: closed, biu: unchanged, juridical: closed}}
    mode: SL
    level: L1
    signals: {train_data: unchanged}
    bench: {"Direction controller, cab and NTC isolation": unchanged}
stm:
  requirements: ${requirements of the STM}
  notes:
    - ${note on the other connections}
    - ${note on idle messages}
    - where: Starting and end conditions
      printed: The DMI and BIU connections are not established, and stay so.
      reading: >-
        The bench cannot keep an STM from opening them, and the STM may close them in CS (SUBSET-035 8.7.1.2). They are
        not judged.
    - where: Starting conditions
      printed: The direction controller is neutral.
      reading: The on-board that the bench plays reports it as forward. No row of the table depends on it.
  start:
    stms: {X: {state: DA}}
    mode: SL
    level: NTC ${X}
    train_data: invalid
    cab: none
    speed: 60
  steps:
    - step: 1
      text: The on-board reports SL in level 1 and orders the STM to CS
      do: [send: 2]
      expect:
        - message: CS report
          within: 10s
          text: The STM reports CS to the STM Control Function
          clause: SUBSET-035 9.2.1.2 (4a)
        - ${CS told to the TIU}
        - ${CS told to the recorder}
        - ${TIU closed}
        - ${recorder closed}
        - {no_disconnect: control, until: END, text: The STM keeps STM Control open, clause: SUBSET-035 8.7.1.2}
  end:
    stms: {X: CS}
    mode: SL
    level: L1
    bench: {Train data and the inputs of the train interface: unchanged}
