format: 1
id: 4a.2
title: From level NTC to level 1 in SN; the STM keeps its connections
purpose: >-
  The train passes the border to level 1 in SN. The on-board must order the active STM to CS and delete its objects from
  the DMI. The STM must report CS in time on all its connections, which stay open.
origin: unisig
identity: "004"
source: SUBSET-074-2-4 3.1.0, test case 4a.2, page 52
include: [shared.yaml]
messages:
  2:
    packets:
      - STM-5: {M_LEVEL: L1, M_MODESTM: FS}
      - STM-14: {NID_STMSTATEORDER: U-CS}
  status: {packets: [STM-5: {M_LEVEL: L1, M_MODESTM: FS}]}
values:
  report limit: Ts3
onboard:
  requirements:
    - SUBSET-035 10.3.2.2 (DA to CS)
    - SUBSET-035 10.3.2.4 (B4a)
    - SUBSET-035 10.3.2.6
    - SUBSET-035 10.3.2.7 (B4a)
    - SUBSET-035 10.5.1.1 a
    - SUBSET-035 13.2.1.2
  notes:
    - ${note on the announcement}
    - ${note on the telegram}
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
  end:
    stms: {X: CS}
    connections: {X: {dmi: unchanged, tiu: unchanged, biu: unchanged, juridical: unchanged}}
    mode: FS
    level: L1
    signals: {train_data: unchanged}
    bench: {Direction controller and NTC isolation: unchanged}
stm:
  requirements: ${requirements of the STM}
  applies: {closes_connections: false}
  notes:
    - where: The row after the CS report
      printed: The STM reports CS to the BIU, TIU, DMI and juridical functions.
      reading: >-
        That is judged for each connection that the STM has open and does not close (SUBSET-035 8.7.1.2, 9.3.1.4 c).
        An STM that is declared to close them has until Ts4 for that, and is tested by 4a.1.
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
  end:
    stms: {X: CS}
    mode: FS
    level: L1
    bench: {Train data and the inputs of the train interface: unchanged}
