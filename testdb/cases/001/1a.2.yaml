format: 1
id: 1a.2
title: A start of mission in level NTC takes the STM through HS to DA
purpose: >-
  The driver chooses level NTC X from the look-up table, enters the data, presses Start and acknowledges SN. The
  on-board must order STM X to HS as soon as it is in CS, and to DA in SN. The STM must follow both orders.
origin: unisig
identity: "001"
source: SUBSET-074-2-1 3.1.0, test case 1a.2, page 18
include: [shared.yaml]
messages:
  request for data: {packets: [STM-15: {NID_STMSTATE: HS}, STM-179: {items: {min_length: 1}}]}
runs:
  on-board with the STM in CS:
    - step: 2
      text: STM X is in CS
      at: T0
      expect:
        - message: HS order
          within: Ts6
          time: Tordered
          text: The on-board orders it to HS
          clause: SUBSET-035 10.3.2.4 (B6)
    - step: 3
      text: STM X reports HS in time
      at: max(T0 + 9s, Tordered)
      do: [send: HS report]
    - {run: data entry, with: {after: 3, state: HS}}
  on-board with the STM in CO:
    - step: 2
      text: STM X is in CO
      at: T0
      expect:
        - {no_message: HS order, for: 10s, text: The on-board does not order it to HS, clause: SUBSET-035 10.3.2.4 (B6)}
    - {run: data entry, with: {after: 3, state: CO}}
    - step: 3c
      text: STM X requests CS
      do: [send: CS request]
      expect:
        - message: CS order
          within: Ts17
          text: The on-board orders it to CS
          clause: SUBSET-035 10.3.2.4 (A4a), 10.3.2.7
    - step: 3d
      text: STM X reports CS
      do: [send: CS report]
      expect:
        - {message: HS order, text: The on-board orders it to HS, clause: SUBSET-035 10.3.2.4 (B6)}
    - {step: 3e, text: STM X reports HS, do: [send: HS report]}
  STM test A:
    - step: 1
      text: The on-board reports the STM's level and orders it to HS
      do: [send: SB in level NTC, send: HS order]
      expect: ["${HS reported}", "${TIU kept}", "${BIU kept}", "${recorder kept}"]
    - step: 2
      text: The on-board reports SN and orders the STM to DA
      at: Treported + 0.5s
      do: [send: SN in level NTC, send: DA order]
      expect: ["${DA reported}"]
  STM test B:
    - step: 0
      text: The on-board reports the STM's level
      do: [send: SB in level NTC]
      expect: ["${TIU kept}", "${BIU kept}", "${recorder kept}"]
    - {step: 1, text: The on-board orders the STM to HS, at: T0 + 0.5s, do: [send: HS order]}
    - {step: 2, text: The STM follows, expect: ["${HS reported}"]}
    - {step: 2a, text: The driver validates the train data, at: Treported + 1s, do: [send: START and train data]}
    - step: 2b
      text: The STM needs data
      expect:
        - message: request for data
          within: 10s
          time: Tasked
          text: The STM asks for data
          clause: SUBSET-035 10.7.4.5
    - {step: 2c, text: The driver enters them, at: Tasked + 1s, do: [answer: data_request]}
    - step: 2d
      text: The STM may ask again, any number of times
      repeat_until: 2f
      expect:
        - message: request for data
          within: 10s
          time: Tagain
          text: The STM asks for more
          clause: SUBSET-035 10.7.4.8 b
    - {step: 2e, text: The driver enters them, at: Tagain + 1s, do: [answer: data_request]}
    - step: 2f
      text: The STM has its data
      expect:
        - {message: end of entry in HS, within: 10s, text: The STM ends the entry, clause: SUBSET-035 10.7.4.9}
    - {step: 2g, text: The on-board ends the entry, do: [send: STOP]}
    - {step: 3, text: The on-board reports SN, name: T1, do: [send: SN in level NTC]}
    - step: 4
      text: The on-board orders the STM to DA
      at: T1 + 0.5s
      do: [send: DA order]
      expect: ["${DA reported}"]
onboard:
  requirements:
    - SUBSET-035 10.1.1.1
    - SUBSET-035 10.1.1.2
    - SUBSET-035 10.1.1.3
    - SUBSET-035 10.2.1.1
    - SUBSET-035 10.2.1.2 c
    - SUBSET-035 10.3.2.2 (CS to HS, HS to DA)
    - SUBSET-035 10.3.2.4 (B6, A9)
    - SUBSET-035 10.3.2.6
    - SUBSET-035 10.3.2.7
    - SUBSET-035 10.5.1.1 a
    - SUBSET-026 4.7.2
  variants:
    - - {name: STM in CS, values: {first state: CS}}
      - {name: STM in CO, values: {first state: CO}}
  notes:
    - ${note on the level list}
    - ${note on the data entry}
    - where: Step 1
      printed: The closing of the window has the interface PROF.
      reading: It is the DMI.
    - where: Step 3
      printed: HS is reported at T0 + 10 s.
      reading: >-
        After a prompt order that would be on the very limit of SUBSET-035 10.3.2.4 (C16). It is reported 1 s sooner.
    - where: Step 4
      printed: Mode SN is reported by message 12, which has SB.
      reading: It is message 11.
    - where: End conditions
      printed: The TIU, BIU and juridical connections are unchanged, and not relevant at the start.
      reading: The STM opens the two that every on-board has, so that their loss would show.
  start:
    stms: {X: {state: "${first state}", connections: [tiu, biu]}}
    look_up: {"${X}": [X]}
  steps:
    - step: 1
      text: The driver selects level NTC X
      do: [press: "level:NTC ${X}"]
      expect:
        - ${list closed}
    - run: on-board with the STM in ${first state}
    - step: 4
      text: The driver presses Start and acknowledges SN
      do: [press: start, press: ack]
      expect:
        - {message: DA order, time: T1, text: The on-board orders STM X to DA, clause: SUBSET-035 10.3.2.4 (A9)}
        - {message: SN in level NTC, within: Ts9, text: The on-board reports SN, clause: SUBSET-035 10.5.1.1 a}
    - step: 5
      text: STM X reports DA in time
      at: T1 + 3s
      do: [send: DA report]
      expect:
        - ${no FA order}
  end:
    stms: {X: DA}
    connections: {X: {tiu: unchanged, biu: unchanged}}
    mode: SN
    level: NTC ${X}
    signals:
      train_commands: unchanged
      traction_cut_off: unchanged
      emergency_brake: unchanged
      service_brake: unchanged
    bench:
      Train state: standstill
      Juridical connection: unchanged
      Inputs of the train and brake interfaces: unchanged
stm:
  requirements:
    - SUBSET-035 9.2.1.1 (CS to HS, HS to DA)
    - SUBSET-035 9.2.1.2 (6, 9)
    - SUBSET-035 9.3.1.4 c
  variants:
    - - {name: without data, values: {test: A, needs: false}}
      - {name: with data, values: {test: B, needs: true}}
  applies: {needs_data: "${needs}"}
  notes:
    - where: Starting conditions
      printed: The STM is in CS or in CO.
      reading: >-
        Both tables begin with the order to HS, which CO does not allow (SUBSET-035 9.2.1.1). The STM starts in CS.
    - where: Test A, step 1
      printed: Message 12 is said to report SN, and its table has SB.
      reading: It has SB. SN is reported with the order to DA.
    - where: Test A, step 2
      printed: The order to DA comes at T0 + 0.5 s, while the STM has 10 s for HS.
      reading: It comes 0.5 s after the report of HS (SUBSET-035 10.3.3.1).
    - where: Test B
      printed: The first row has no number, and the data entry is left to identity 010.
      reading: That row is step 0. Steps 2a to 2g are the entry, as in 10b.1.
    - ${note on the connections of an STM}
    - ${note on the end of an STM}
  start:
    stms: {X: {state: CS}}
  steps:
    - run: STM test ${test}
  end:
    stms: {X: DA}
    mode: SN
    level: NTC ${X}
