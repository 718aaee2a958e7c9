format: 1
id: 3g.1
title: An STM opens its connections in HS, and closes them when ordered to CS
purpose: >-
  STM X connects to the TIU, BIU and DMI in HS and makes preliminary requests. The on-board must send what each
  connection is owed. When the driver selects level 0, X is ordered to CS and may close them.
origin: unisig
identity: "003"
source: SUBSET-074-2-3 3.1.0, test case 3g.1, page 198
include: [shared.yaml]
values:
  distance: 300
messages:
  standstill: {packets: [STM-8: {V_EST: 0}]}
onboard:
  requirements:
    - SUBSET-035 8.6.1.4
    - SUBSET-035 11.1.1.1 a, b
    - SUBSET-035 11.1.1.1.1
    - SUBSET-035 11.1.1.2
    - SUBSET-035 11.1.1.3
    - SUBSET-035 13.2.1.5
  notes:
    - ${note on the distance}
    - where: Step 6
      printed: The request for a button goes with the version.
      reading: >-
        It follows in step 6a, once the version is answered and the connection is established (SUBSET-035 7.1.2). No
        later request overtakes it.
    - where: Message S5
      printed: V_TARGET is 10, called 10 km/h.
      reading: It is sent as printed, which is 50 km/h.
    - where: Step 12
      printed: The train slows at 0.5 m/s², and stands within 10 s.
      reading: >-
        That would take 20 s, and the train would still move in step 13. It slows at 1 m/s², and the reading has 1 s
        more, as in step 8 of 3b.9.
      open: true
    - where: Message EC4
      printed: NID_STMSTATEORDER has 8 bits.
      reading: It has 4.
    - where: Steps 15 and 16
      printed: They are timed from T0.
      reading: They also wait for the order of step 14, since the driver's touches take time.
    - where: Message S7
      printed: It goes to the DMI Function.
      reading: It goes to the STM Control Function, which waits for it, and to each connection that is still open.
    - where: End conditions
      printed: The DMI, TIU and BIU are connected.
      reading: Step 15 closes them, as the header and diagram G have it.
  start:
    stms: {X: {state: CS}}
    mode: FS
    level: L1
    speed: 36
  steps:
    - step: 1
      text: The train passes the announcement of level NTC X
      do: [balises: announcement]
      expect:
        - {message: HS order, within: 1.5s, text: The on-board orders STM X to HS, clause: SUBSET-035 10.3.2.4 (A6)}
    - step: 2
      text: STM X reports HS
      at: T0 + 5s
      do: [send: HS report]
      expect:
        - ${no FA order}
    - step: 3
      text: The driver acknowledges the level
      at: T0 + 7s
      do: [press: ack]
      expect:
        - ${no FA order}
    - step: 4
      text: STM X opens the TIU connection
      at: T0 + 8s
      do: [connect: tiu, {send: opening, via: tiu}]
      expect:
        - message: TIU status
          within: Ts10
          text: The on-board sends its version, the status of the train interface and its commands
          clause: SUBSET-035 11.1.1.1 b, 11.1.1.1.1
    - step: 5
      text: STM X opens the BIU connection
      at: T0 + 8s
      do: [connect: biu, {send: opening, via: biu}]
      expect:
        - message: BIU status
          within: Ts11
          text: The on-board sends its version, the status of the brakes and their parameters
          clause: SUBSET-035 11.1.1.2, 11.1.1.3
    - step: 6
      text: STM X opens the DMI connection
      at: T0 + 8s
      do: [connect: dmi, {send: opening, via: dmi}]
      expect:
        - {message: version, via: dmi, time: T1, text: The on-board sends its version, clause: SUBSET-035 7.1.2.2}
    - step: 6a
      text: STM X asks for a button
      at: T1
      do: [send: button]
      expect:
        - ${no FA order}
    - step: 7
      text: STM X asks for an indicator
      at: max(T0 + 9s, T1)
      do: [send: indicator]
      expect:
        - ${no FA order}
    - step: 8
      text: STM X asks for a text
      at: max(T0 + 10s, T1)
      do: [send: text]
      expect:
        - ${no FA order}
    - step: 9
      text: STM X deletes the text
      at: max(T0 + 11s, T1)
      do: [send: deletion]
      expect:
        - ${no FA order}
    - step: 10
      text: STM X sends supervision information
      at: max(T0 + 12s, T1)
      do: [send: speeds]
      expect:
        - ${no FA order}
    - step: 11
      text: STM X asks for a sound
      at: max(T0 + 13s, T1)
      do: [send: sound]
      expect:
        - ${no FA order}
    - step: 12
      text: The driver stops the train at 1 m/s²
      at: T0 + 20s
      do: [{signal: motion, value: {speed: 0, acceleration: 1}}]
      expect:
        - {message: standstill, within: 10s + 1s, text: The odometer shows the standstill, clause: SUBSET-035 12.2.1.1}
    - step: 13
      text: The driver sets the direction controller to neutral
      at: T0 + 35s
      do: [{signal: direction, value: neutral}]
      expect:
        - {message: neutral, text: The on-board reports that position, clause: SUBSET-035 11.1.1.1 a}
    - step: 14
      text: The driver selects level 0
      at: T0 + 40s
      do: [press: "level:L0"]
      expect:
        - message: CS order and UN
          time: T2
          text: The on-board orders STM X to CS and reports UN in level 0
          clause: SUBSET-035 10.3.2.4 (G4a), 10.5.1.1 a
    - step: 15
      text: STM X closes all its connections but STM Control
      at: max(T0 + 45s, T2)
      do: [disconnect: tiu, disconnect: biu, disconnect: dmi]
      expect:
        - ${no FA order}
    - step: 16
      text: STM X reports CS
      at: max(T0 + 47s, T2 + 2s)
      do: [send: CS report]
      expect:
        - ${no FA order}
  end:
    stms: {X: CS}
    connections: {X: {dmi: closed, tiu: closed, biu: closed}}
    mode: UN
    level: L0
    signals: {train_data: unchanged}
    bench: {Train state: standstill, Direction controller: neutral, Cab: A, NTC isolation: none}
