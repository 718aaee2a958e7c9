format: 1
id: 1a.7
title: In NL the STM goes from CO through CS to DA
purpose: >-
  The driver chooses level NTC X from the look-up table, and then Non-Leading. The STM must request CS without any
  train data. The on-board must order CS, wait for the report, order DA and show the objects of the STM.
origin: unisig
identity: "001"
source: SUBSET-074-2-1 3.1.0, test case 1a.7, page 57
include: [shared.yaml]
onboard:
  requirements:
    - SUBSET-035 10.1.1.1
    - SUBSET-035 10.1.1.2
    - SUBSET-035 10.1.1.3
    - SUBSET-035 10.2.1.1
    - SUBSET-035 10.2.1.2 c
    - SUBSET-035 10.3.2.2 (CO to CS, CS to DA)
    - SUBSET-035 10.3.2.4 (A4a, A9)
    - SUBSET-035 10.3.2.6
    - SUBSET-035 10.3.2.7
    - SUBSET-035 10.3.3.1
    - SUBSET-035 10.5.1.1 a
  notes:
    - ${note on the level list}
    - where: Step 3
      printed: The report of NL has the time T0.
      reading: It is Tmode here, since T0 is the input of step 1.
  start:
    stms: {X: {state: CO}}
    look_up: {"${X}": [X]}
    inputs: {non_leading: true}
  steps:
    - step: 1
      text: The driver selects level NTC X
      do: [press: "level:NTC ${X}"]
      expect:
        - ${list closed}
    - step: 2
      text: The level has changed
      at: T0
      expect:
        - {message: SB in level NTC, within: Ts3, text: The on-board reports the level, clause: SUBSET-035 10.5.1.1 a}
    - step: 3
      text: The driver selects Non-Leading
      at: T0 + 10s
      do: [press: non_leading]
      expect:
        - message: NL in level NTC
          within: Ts3
          time: Tmode
          text: The on-board reports NL
          clause: SUBSET-035 10.5.1.1 a
    - step: 4
      text: STM X requests CS
      at: Tmode + 1s
      do: [send: CS request]
      expect:
        - message: CS order
          within: Ts17
          time: T1
          text: The on-board orders it to CS
          clause: SUBSET-035 10.3.2.4 (A4a), 10.3.2.7
    - step: 5
      text: STM X reports CS
      at: T1 + 8s
      do: [send: CS report]
      expect:
        - message: DA order
          within: Ts15
          time: T2
          text: The on-board orders it to DA
          clause: SUBSET-035 10.3.2.4 (A9), 10.3.3.1
    - {step: 6, text: STM X reports DA late but in time, at: T2 + 4s, do: [send: DA report]}
    - step: 7
      text: STM X opens its DMI connection
      at: T2 + 4.5s
      do: [connect: dmi, send: DMI opening]
      expect:
        - ${DMI accepted}
    - step: 8
      text: STM X asks for two buttons and three indicators
      at: max(T2 + 6s, Taccepted)
      do: [send: objects]
      expect:
        - ${buttons shown}
        - ${indicators shown}
  end:
    stms: {X: DA}
    connections: {X: {dmi: open}}
    mode: NL
    level: NTC ${X}
    bench: {Train state: standstill, Other DMI channels: not established, NTC isolation: not isolated}
stm:
  requirements:
    - SUBSET-035 8.3.1.4
    - SUBSET-035 9.2.1.1 (CO to CS, CS to DA)
    - SUBSET-035 9.2.1.2 (4a, 9)
    - SUBSET-035 9.3.1.4 c
  notes:
    - where: Step 1
      printed: The request has the limit Ts7 and the time T0.
      reading: Ts7 is a delay of the on-board, and the table of delays has Ts20 for this. The time is Trequested here.
  start:
    stms: {X: {state: CO}}
  steps:
    - step: 1
      text: The on-board reports NL in the STM's level
      do: [send: NL in level NTC]
      expect:
        - {message: CS request, within: Ts20, time: Trequested, text: The STM requests CS, clause: SUBSET-035 8.3.1.4}
    - step: 2
      text: The on-board orders the STM to CS
      at: Trequested + 1s
      do: [send: CS order]
      expect:
        - {message: CS report, within: 10s, time: T1, text: The STM reports CS, clause: SUBSET-035 9.2.1.2 (4a)}
    - step: 3
      text: The on-board orders the STM to DA
      at: T1 + 0.5s
      do: [send: DA order]
      expect:
        - ${DA reported}
  end:
    stms: {X: DA}
    connections: {X: {dmi2: closed, dmi3: closed, dmi4: closed}}
    mode: NL
    level: NTC ${X}
