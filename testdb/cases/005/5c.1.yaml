format: 1
id: 5c.1
title: From one STM to the next in SN, above the STM max speed
purpose: >-
  The train passes the border at 100 km/h, where STM Y has asked for 60 km/h. The on-board must order STM X to CS and
  then STM Y to DA, and hold the emergency brake until Y reports DA. Each STM must report in time.
origin: unisig
identity: "005"
source: SUBSET-074-2-5 3.1.0, test case 5c.1, page 90
include: [shared.yaml]
balises:
  announcement to acknowledge:
    - header: ${header}
      packets: [Packet 41: {Q_DIR: 1, Q_SCALE: 1, D_LEVELTR: 2000, M_LEVELTR: NTC, NID_NTC: "${Y}", L_ACKLEVELTR: 2000}]
    - header: ${header}
onboard:
  requirements:
    - SUBSET-035 8.7.1.2
    - SUBSET-035 10.3.2.2 (DA to CS, HS to DA)
    - SUBSET-035 10.3.2.4 (A4b, A9)
    - SUBSET-035 10.3.2.6
    - SUBSET-035 10.3.2.7 (A4b)
    - SUBSET-035 10.5.1.1 a
    - SUBSET-035 10.3.3.6 c
    - SUBSET-035 10.12.2.1
    - SUBSET-035 13.2.1.2
  notes:
    - ${note on the objects}
    - where: Steps P2 and P3
      printed: The driver has acknowledged the transition before the border.
      reading: >-
        An announcement 2000 m ahead asks for that at once. The border group makes the transition where the train then
        is.
    - ${note on early deletion}
    - where: Step 6
      printed: The emergency brake is released, and the train has not stopped.
      reading: >-
        As printed. With the default of Q_NVEMRRLS, SUBSET-026 3.13.10.3 would hold a brake for overspeed until
        standstill; SUBSET-035 10.12.2.1 ends this supervision with the report of DA.
      open: true
    - ${note on Ts2}
    - ${note on idle messages}
  start:
    stms:
      X: {state: DA, connections: [dmi, tiu, biu, juridical]}
      Y: {state: HS, connections: [dmi, tiu, biu, juridical]}
    mode: SN
    level: NTC ${X}
    speed: 100
    signals: {emergency_brake: false}
  steps:
    - run: objects
    - step: P2
      text: The train passes an announcement of level NTC Y, within its acknowledgement area
      do: [balises: announcement to acknowledge]
      expect:
        - signal: dmi_status
          becomes: {acknowledge: level}
          time: Tasked
          text: The driver is asked to acknowledge it
          clause: SUBSET-026 5.10.4.1 a
    - step: P3
      text: The driver acknowledges the level
      at: Tasked + 1s
      do: [press: ack]
    - step: 1
      text: STM Y sends a max speed of 60 km/h
      at: Tasked + 4s
      name: Tcase
      do: [{send: max speed 60, stm: Y}]
    - step: 2
      text: The train passes the border to level NTC Y
      at: Tcase + 100m
      do: [balises: border]
      expect:
        - ${level Y told to X}
        - message: conditional CS order
          time: T1
          text: The on-board orders STM X to CS conditionally
          clause: SUBSET-035 10.3.2.4 (A4b), 10.3.2.7
        - ${level Y told to Y}
        - ${level Y shown}
        - signal: emergency_brake
          becomes: true
          until: T4
          text: The on-board applies the emergency brake
          clause: SUBSET-035 10.12.2.1
    - step: 3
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
    - step: 4
      text: STM X reports CS on its other connections
      at: T2 + 1s
      do:
        - {send: CS report, via: biu}
        - {send: CS report, via: tiu}
        - {send: CS report, via: dmi}
        - {send: CS report, via: juridical}
    - step: 5
      text: STM X closes all its connections but STM Control
      at: T2 + 5s
      do: [disconnect: biu, disconnect: tiu, disconnect: dmi, disconnect: juridical]
      expect:
        - {no_disconnect: control, for: 10s, text: The STM Control connection stays open, clause: SUBSET-035 8.7.1.2}
    - step: 6
      text: STM Y reports DA in time
      at: T3 + 3s
      name: T4
      do: [{send: DA report, stm: Y, alone: true}]
      expect:
        - ${no FA order to Y}
        - signal: emergency_brake
          becomes: false
          until: END
          text: The on-board releases the emergency brake
          clause: SUBSET-035 10.12.2.1
        - ${brake symbol gone}
    - step: 7
      text: STM Y reports DA on its other connections
      at: T4 + 1s
      do:
        - {send: DA report, stm: Y, via: biu}
        - {send: DA report, stm: Y, via: tiu}
        - {send: DA report, stm: Y, via: dmi}
        - {send: DA report, stm: Y, via: juridical}
      expect:
        - ${no FA order to Y}
  end:
    stms: {X: CS, Y: DA}
    connections: {X: "${all closed}", Y: "${all unchanged}"}
    mode: unchanged
    level: NTC ${Y}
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
          STM: {Y: {state: HS}}
          X: 200
          next: DA
          STM at the end: {Y: DA}
          requirements:
            - SUBSET-035 9.2.1.1 (HS to DA)
            - SUBSET-035 9.2.1.2 (9)
            - SUBSET-035 9.3.1.4 c
  notes:
    - ${note on the other connections}
    - ${note on idle messages}
    - where: The last row of the new STM
      printed: Its report on the other connections is called Cold Standby.
      reading: It is DA, as the message table has it.
    - ${note on the other level}
  start:
    stms: ${STM}
    mode: SN
    level: NTC ${X}
    speed: 100
  steps:
    - run: ${role}
  end:
    stms: ${STM at the end}
    mode: unchanged
    level: NTC ${Y}
    bench: ${the on-board's side}
runs:
  as the old STM:
    - step: 1
      text: The on-board reports level NTC Y and orders the STM to CS conditionally
      do: [send: level Y and conditional CS order]
      expect:
        - message: CS report
          within: 10s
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
