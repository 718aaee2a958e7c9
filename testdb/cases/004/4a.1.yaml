format: 1
id: 4a.1
title: From level NTC to level 1 in SN; the STM closes its connections
purpose: >-
  The train passes the border to level 1 in SN. The on-board must order the active STM to CS and delete its objects from
  the DMI. The STM must report CS in time, and then closes all its connections but STM Control.
origin: unisig
identity: "004"
source: SUBSET-074-2-4 3.1.0, test case 4a.1, page 43
include: [shared.yaml]
messages:
  2:
    packets:
      - STM-5: {M_LEVEL: L1, M_MODESTM: FS}
      - STM-14: {NID_STMSTATEORDER: U-CS}
  status: {packets: [STM-5: {M_LEVEL: L1, M_MODESTM: FS}]}
onboard:
  requirements:
    - SUBSET-035 8.7.1.2
    - SUBSET-035 10.3.2.2 (DA to CS)
    - SUBSET-035 10.3.2.4 (B4a)
    - SUBSET-035 10.3.2.6
    - SUBSET-035 10.3.2.7 (B4a)
    - SUBSET-035 10.5.1.1 a
    - SUBSET-035 13.2.1.2
  notes:
    - ${note on the announcement}
    - ${note on the telegram}
    - ${note on idle messages}
    - where: Step 1
      printed: The mode changes to SN.
      reading: It changes to FS, as message 2 and the end conditions have it.
    - ${note on the order}
  start:
    stms: {X: {state: DA, connections: [dmi, tiu, biu, juridical]}}
    mode: SN
    level: NTC ${X}
    speed: 60
  steps:
    - run: preliminary test case in SN
    - step: 1
      text: The train passes the border to level 1
      name: Tcase
      do: [balises: border to level 1]
      expect:
        - {message: CS order, time: T1, text: The on-board orders STM X to CS, clause: SUBSET-035 10.3.2.4 (B4a)}
        - {message: status, text: The on-board reports FS in level 1, clause: SUBSET-035 10.5.1.1 a}
        - ${buttons gone}
        - ${indicators gone}
        - ${texts gone}
        - ${supervision gone}
        - ${sound stopped}
        - signal: dmi_status
          becomes: {mode: FS, level: L1}
          text: The DMI shows FS and level 1
          clause: SUBSET-026 4.7.2
    - step: 2
      text: STM X reports CS in time
      at: T1 + 8s
      name: T2
      do: [{send: CS report, alone: true}]
      expect:
        - ${no FA order}
    - step: 3
      text: STM X reports CS on its other connections
      at: T2 + 1s
      name: T3
      do:
        - {send: CS report, via: biu}
        - {send: CS report, via: tiu}
        - {send: CS report, via: dmi}
        - {send: CS report, via: juridical}
    - step: 4
      text: STM X closes all its connections but STM Control
      at: T3 + 5s
      do: [disconnect: biu, disconnect: tiu, disconnect: dmi, disconnect: juridical]
      expect:
        - ${control kept}
  end:
    stms: {X: CS}
    connections: {X: {dmi: closed, tiu: closed, biu: closed, juridical: closed}}
    mode: FS
    level: L1
    signals: {train_data: unchanged}
    bench: {Direction controller and NTC isolation: unchanged}
stm:
  requirements: ${requirements of the STM}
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
      text: The on-board reports FS in level 1 and orders the STM to CS
      do: [send: 2]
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
    mode: FS
    level: L1
    bench: {Train data and the inputs of the train interface: unchanged}
