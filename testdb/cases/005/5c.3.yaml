format: 1
id: 5c.3
title: A level keeps its STM until it is left
purpose: >-
  STM X serves level NTC X although STM Y, which has since become available, has priority there. After an unannounced
  border to level NTC Y, STM Y must take over, and stay active when level NTC X comes again.
origin: unisig
identity: "005"
source: SUBSET-074-2-5 3.1.0, test case 5c.3, page 111
include: [shared.yaml]
balises:
  border to level X:
    - header: ${header}
      packets: [Packet 41: {Q_DIR: 1, Q_SCALE: 1, D_LEVELTR: 32767, M_LEVELTR: NTC, NID_NTC: "${X}", L_ACKLEVELTR: 0}]
    - header: ${header}
messages:
  opening in PO: {packets: [STM-1: {N_VERMAJOR: 4, N_VERMINOR: 0}, STM-15: {NID_STMSTATE: PO}]}
  opening in CS: {packets: [STM-1: {N_VERMAJOR: 4, N_VERMINOR: 0}, STM-15: {NID_STMSTATE: CS}]}
  version: {packets: [STM-1: {N_VERMAJOR: 4}]}
  no data need: {packets: [STM-15: {NID_STMSTATE: PO}, STM-181: {Q_DATAENTRY: 0}]}
  CO request: {packets: [STM-15: {NID_STMSTATE: PO}, STM-13: {NID_STMSTATEREQUEST: CO}]}
  CO order: {packets: [STM-14: {NID_STMSTATEORDER: CO}]}
  CS request: {packets: [STM-15: {NID_STMSTATE: CO}, STM-13: {NID_STMSTATEREQUEST: CS}]}
onboard:
  requirements:
    - SUBSET-035 8.7.1.2
    - SUBSET-035 10.2.1.2 a
    - SUBSET-035 10.2.1.3
    - SUBSET-035 10.3.2.2 (DA to CS, CS to DA)
    - SUBSET-035 10.3.2.4 (A4b, A9)
    - SUBSET-035 10.3.2.6
    - SUBSET-035 10.3.2.7 (A4b)
    - SUBSET-035 10.5.1.1 a
    - SUBSET-035 13.2.1.2
  notes:
    - ${note on the objects}
    - where: Steps P2 to P6
      printed: STM(2) is not available when level NTC X is selected, for example through a disconnection.
      reading: >-
        STM Y is switched on only afterwards. A disconnection during a change of level could fail it (SUBSET-035
        10.3.2.4, P16).
    - ${note on the level request}
    - ${note on early deletion}
    - ${note on Ts2}
    - ${note on idle messages}
    - where: Step 1
      printed: The level also goes to STM(3).
      reading: The case has no such STM.
  start:
    stms: {X: {state: DA, connections: [dmi, tiu, biu, juridical]}, Y: {state: NP}}
    mode: SN
    level: NTC ${X}
    speed: 36
    look_up: {"${X}": [Y, X], "${Y}": [Y, X]}
  steps:
    - run: objects
    - step: P2
      text: STM Y is switched on
      do: [{connect: control, stm: Y}, {send: opening in PO, stm: Y, via: control}]
      expect:
        - {message: version, stm: Y, via: control, text: The on-board accepts the connection, clause: SUBSET-035 7.1.2}
        - message: status in level X
          stm: Y
          text: The on-board reports SN in level NTC X
          clause: SUBSET-035 10.5.1.1 b
    - step: P3
      text: STM Y needs no data and requests CO
      do: [{send: no data need, stm: Y}, {send: CO request, stm: Y}]
      expect:
        - {message: CO order, stm: Y, text: The on-board orders it to CO, clause: SUBSET-035 10.3.2.4 (A2)}
    - step: P4
      text: STM Y reports CO and requests CS
      do: [{send: CS request, stm: Y}]
      expect:
        - message: CS order
          stm: Y
          text: The on-board orders STM Y to CS
          clause: SUBSET-035 10.3.2.4 (A4a), 10.3.2.7
    - step: P5
      text: STM Y reports CS and opens its other connections
      name: Tready
      do:
        - {send: CS report, stm: Y}
        - {connect: biu, stm: Y}
        - {send: opening in CS, stm: Y, via: biu}
        - {connect: tiu, stm: Y}
        - {send: opening in CS, stm: Y, via: tiu}
        - {connect: dmi, stm: Y}
        - {send: opening in CS, stm: Y, via: dmi}
        - {connect: juridical, stm: Y}
        - {send: opening in CS, stm: Y, via: juridical}
      expect:
        - message: version
          stm: Y
          via: biu
          text: The on-board accepts the connection to the BIU
          clause: SUBSET-035 7.1.2
        - message: version
          stm: Y
          via: tiu
          text: The on-board accepts the connection to the TIU
          clause: SUBSET-035 7.1.2
        - message: version
          stm: Y
          via: dmi
          text: The on-board accepts the connection to the DMI
          clause: SUBSET-035 7.1.2
        - message: version
          stm: Y
          via: juridical
          text: The on-board accepts the connection to the recorder
          clause: SUBSET-035 7.1.2
    - step: P6
      text: STM Y is available
      at: Tready
      expect:
        - {no_message: any order, text: STM X gets no order, clause: SUBSET-035 10.2.1.3}
        - {no_message: any order, stm: Y, text: STM Y gets no order, clause: SUBSET-035 10.2.1.3}
    - step: 1
      text: The train passes the border to level NTC Y
      name: Tcase
      do: [balises: border]
      expect:
        - ${level Y told to X}
        - message: conditional CS order
          time: T1
          text: The on-board orders STM X to CS conditionally
          clause: SUBSET-035 10.3.2.4 (A4b), 10.3.2.7
        - ${level Y told to Y}
        - ${level Y shown}
    - step: 1a
      text: The driver acknowledges the level
      at: T1 + 2s
      do: [press: ack]
    - step: 2
      text: STM X reports CS in time
      at: T1 + 8s
      name: T2
      do: [{send: CS report, alone: true}]
      expect:
        - {message: DA order, stm: Y, time: T3, text: The on-board orders STM Y to DA, clause: SUBSET-035 10.3.2.4 (A9)}
        - ${buttons gone}
        - ${indicators gone}
        - ${texts gone}
        - ${supervision gone}
        - ${sound stopped}
    - step: 3
      text: STM X reports CS on its other connections
      at: T2 + 1s
      do:
        - {send: CS report, via: biu}
        - {send: CS report, via: tiu}
        - {send: CS report, via: dmi}
        - {send: CS report, via: juridical}
    - step: 4
      text: STM X closes all its connections but STM Control
      at: T2 + 5s
      do: [disconnect: biu, disconnect: tiu, disconnect: dmi, disconnect: juridical]
      expect:
        - {no_disconnect: control, for: 10s, text: The STM Control connection stays open, clause: SUBSET-035 8.7.1.2}
    - step: 5
      text: STM Y reports DA in time
      at: T3 + 4s
      name: T4
      do: [{send: DA report, stm: Y, alone: true}]
      expect:
        - ${no FA order to Y}
    - step: 6
      text: STM Y reports DA on its other connections
      at: T4 + 1s
      do:
        - {send: DA report, stm: Y, via: biu}
        - {send: DA report, stm: Y, via: tiu}
        - {send: DA report, stm: Y, via: dmi}
        - {send: DA report, stm: Y, via: juridical}
      expect:
        - ${no FA order to Y}
    - step: 7
      text: The train passes a border to level NTC X
      at: T4 + 30s
      do: [balises: border to level X]
      expect:
        - message: status in level X
          time: Tback
          text: The on-board reports SN in level NTC X to STM X
          clause: SUBSET-035 10.5.1.1 a
        - message: status in level X
          stm: Y
          text: The on-board reports SN in level NTC X to STM Y
          clause: SUBSET-035 10.5.1.1 a
        - {no_message: any order, text: STM X gets no order, clause: SUBSET-035 10.2.1.2 a}
        - {no_message: any order, stm: Y, text: STM Y gets no order, clause: SUBSET-035 10.2.1.2 a}
    - step: 7a
      text: The driver acknowledges the level
      at: Tback + 2s
      do: [press: ack]
  end:
    stms: {X: CS, Y: DA}
    connections: {X: "${all closed}", Y: {dmi: open, tiu: open, biu: open, juridical: open}}
    mode: unchanged
    level: NTC ${X}
    signals: {train_data: unchanged}
    bench: ${the train}
stm:
  requirements: ${requirements}
  variants:
    - - name: as the old STM
        values:
          role: as the old STM
          STM: {X: {state: DA}}
          Y: 200
          next: CS
          STM at the end: {X: CS}
          requirements:
            - SUBSET-035 9.2.1.1 (DA to CS)
            - SUBSET-035 9.2.1.2 (4b)
            - SUBSET-035 9.3.1.4 c
      - name: as the new STM
        values:
          role: as the new STM
          STM: {Y: {state: CS}}
          X: 200
          next: DA
          STM at the end: {Y: DA}
          requirements:
            - SUBSET-035 9.2.1.1 (CS to DA)
            - SUBSET-035 9.2.1.2 (9)
            - SUBSET-035 9.3.1.4 c
  notes:
    - ${note on the other connections}
    - ${note on idle messages}
    - where: The last row of the new STM
      printed: Its report on the other connections is called Cold Standby.
      reading: It is DA, as the message table has it.
    - where: Step 2 of the new STM
      printed: It is at T + 10 s.
      reading: That is T0 + 10 s.
    - ${note on the other level}
  start:
    stms: ${STM}
    mode: SN
    level: NTC ${X}
    speed: 36
  steps:
    - run: ${role}
  end:
    stms: ${STM at the end}
    mode: unchanged
    level: NTC ${X}
    bench: ${the on-board's side}
runs:
  as the old STM:
    - step: 1
      text: The on-board reports level NTC Y and orders the STM to CS conditionally
      do: [send: level Y and conditional CS order]
      expect:
        - message: CS report
          within: 10s
          time: T1
          text: The STM reports CS to the STM Control Function
          clause: SUBSET-035 9.2.1.2 (4b)
        - ${told to the BIU}
        - ${told to the TIU}
        - ${told to the DMI}
        - ${told to the recorder}
        - ${BIU closed}
        - ${TIU closed}
        - ${DMI closed}
        - ${recorder closed}
        - ${control kept}
    - step: 2
      text: The on-board reports level NTC X
      at: T1 + 30s
      do: [send: status in level X]
      expect:
        - ${no FA report}
  as the new STM:
    - step: 1
      text: The on-board reports level NTC Y
      do: [send: status in level Y]
      expect:
        - ${no FA report}
    - step: 2
      text: The on-board orders the STM to DA
      at: T0 + 10s
      do: [send: DA order]
      expect:
        - message: DA report
          within: 5s
          text: The STM reports DA to the STM Control Function
          clause: SUBSET-035 9.2.1.2 (9)
        - ${told to the BIU}
        - ${told to the TIU}
        - ${told to the DMI}
        - ${told to the recorder}
        - ${BIU kept}
        - ${TIU kept}
        - ${DMI kept}
        - ${recorder kept}
    - step: 3
      text: The on-board reports level NTC X
      at: T0 + 40s
      do: [send: status in level X]
      expect:
        - ${no FA report}
