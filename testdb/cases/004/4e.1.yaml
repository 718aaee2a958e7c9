format: 1
id: 4e.1
title: The driver changes from level NTC to level 0
purpose: >-
  At standstill in SN the driver selects level 0. The on-board must order the active STM to CS and delete its objects
  from the DMI. The STM must report CS in time, and may close all its connections but STM Control.
origin: unisig
identity: "004"
source: SUBSET-074-2-4 3.1.0, test case 4e.1, page 112
include: [shared.yaml]
messages:
  1:
    packets:
      - STM-5: {M_LEVEL: L0, M_MODESTM: UN}
      - STM-14: {NID_STMSTATEORDER: U-CS}
  status: {packets: [STM-5: {M_LEVEL: L0, M_MODESTM: UN}]}
values:
  DMI limit: Ts9
onboard:
  requirements:
    - SUBSET-035 8.7.1.2
    - SUBSET-035 10.3.2.2 (DA to CS)
    - SUBSET-035 10.3.2.4 (K4a)
    - SUBSET-035 10.3.2.6
    - SUBSET-035 10.3.2.7 (K4a)
    - SUBSET-035 10.5.1.1 a
    - SUBSET-035 13.2.1.2
  notes:
    - ${note on idle messages}
    - where: Starting conditions
      printed: The direction controller is forward, but neutral in the preliminary test case.
      reading: It is forward throughout.
    - ${note on the order}
  start:
    stms: {X: {state: DA, connections: [dmi, tiu, biu, juridical]}}
    mode: SN
    level: NTC ${X}
  steps:
    - run: preliminary test case for 4e
    - step: 1
      text: The driver selects level 0
      name: Tcase
      do: [press: "level:L0"]
    - step: 2
      text: The level changes
      expect:
        - message: CS order
          within: Ts8
          time: T1
          text: The on-board orders STM X to CS
          clause: SUBSET-035 10.3.2.4 (K4a)
        - {message: status, within: Ts8, text: The on-board reports UN in level 0, clause: SUBSET-035 10.5.1.1 a}
        - ${buttons gone}
        - ${indicators gone}
        - ${texts gone}
        - ${supervision gone}
        - ${sound stopped}
        - signal: dmi_status
          becomes: {mode: UN, level: L0}
          within: Ts9
          text: The DMI shows UN and level 0
          clause: SUBSET-026 4.7.2
    - step: 3
      text: STM X reports CS in time
      at: T1 + 8s
      name: T2
      do: [{send: CS report, alone: true}]
      expect:
        - ${no FA order}
    - step: 4
      text: STM X reports CS on its other connections
      at: T2 + 1s
      name: T3
      do:
        - {send: CS report, via: biu}
        - {send: CS report, via: tiu}
        - {send: CS report, via: dmi}
        - {send: CS report, via: juridical}
    - step: 5
      text: STM X closes all its connections but STM Control
      at: T3 + 5s
      do: [disconnect: biu, disconnect: tiu, disconnect: dmi, disconnect: juridical]
      expect:
        - ${control kept}
  end:
    stms: {X: CS}
    connections: {X: {dmi: closed, tiu: closed, biu: closed, juridical: closed}}
    mode: UN
    level: L0
    signals: {train_data: unchanged}
    bench: {Cab and NTC isolation: unchanged}
stm:
  requirements: ${requirements of the STM}
  notes:
    - ${note on the other connections}
    - ${note on idle messages}
  start:
    stms: {X: {state: DA}}
    mode: SN
    level: NTC ${X}
  steps:
    - step: 1
      text: The on-board reports UN in level 0 and orders the STM to CS
      do: [send: 1]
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
    mode: UN
    level: L0
    bench: {Train data and the inputs of the train interface: unchanged}
