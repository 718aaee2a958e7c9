format: 1
id: 12c.3
title: An STM stays in HS until the override ends
purpose: >-
  The driver selects the override after level NTC X was announced, and SR deletes that announcement. The on-board must
  leave STM X in HS while the override lasts, and then order it to CS.
origin: unisig
identity: "012"
source: SUBSET-074-2-12 3.1.0, test case 12c.3, page 49
include: [shared.yaml]
onboard:
  requirements:
    - SUBSET-035 10.3.2.2 (HS to CS)
    - SUBSET-035 10.3.2.4 (G4a)
    - SUBSET-035 10.3.2.7
  notes:
    - ${note on the mode}
    - where: Step 3
      printed: The override is selected at standstill, yet the train runs at 18 km/h from start to end.
      reading: >-
        It keeps running. Step P1 sends the national values of 12a.2, which allow that, and an on-board keeps them
        afterwards.
      open: true
    - where: Step 4
      printed: It is 3 s after T5, the report of SR.
      reading: It is 3 s after the order to CS, which it answers.
    - ${note on the brake status}
  start:
    stms: {X: {state: CS}}
    mode: FS
    level: L1
    speed: 18
    signals: ${brakes released}
  steps:
    - step: P1
      text: The train passes a group with national values for the override
      do: [balises: national values]
    - step: 1
      text: The train passes the announcement of level NTC X
      at: T0 + 2s
      name: Tcase
      do: [balises: announcement]
      expect:
        - {message: HS order, time: T1, text: The on-board orders STM X to HS, clause: SUBSET-035 10.3.2.4 (A6)}
    - step: 2
      text: STM X reports HS
      at: T1 + 3s
      name: T2
      do: [send: HS report]
      expect:
        - ${no FA order}
    - step: 3
      text: The driver selects the override
      at: T2 + 5s
      do: [press: override, press: eoa]
      expect:
        - message: override active
          within: Ts1
          text: STM X is told that the override is active
          clause: SUBSET-035 10.10.2.3 a
        - message: SR in level 1
          within: Ts2
          text: The on-board reports SR to STM X
          clause: SUBSET-035 10.5.1.1 a, SUBSET-026 5.8.3.1 a
        - message: override over
          not_before: ${T_NVOVTRP}
          within: ${T_NVOVTRP} + Ts1
          text: STM X is told that the override is over
          clause: SUBSET-035 10.10.2.3 a
        - message: CS order
          not_before: ${T_NVOVTRP}
          within: ${T_NVOVTRP} + Ts2
          time: T5
          text: The on-board orders STM X to CS when the override is over
          clause: SUBSET-035 10.3.2.4 (G4a), 10.3.2.7
    - step: 4
      text: STM X reports CS in time
      at: T5 + 3s
      do: [send: CS report]
      expect:
        - {no_message: FA order, for: 10s, text: STM X is not ordered to FA, clause: SUBSET-035 10.3.2.4 (C16)}
  end:
    stms: {X: unchanged}
    mode: SR
    level: unchanged
    signals:
      train_data: unchanged
      train_commands: ${switch closed}
      emergency_brake: unchanged
      service_brake: unchanged
    bench: ${the train}
