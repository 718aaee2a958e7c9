format: 1
id: 1b.1
title: The STM of the stored level goes to DA in Sleeping
purpose: >-
  With all desks closed and level NTC X stored, the sleeping input comes on. The on-board must report SL and order STM
  X to DA, and the STM must follow.
origin: unisig
identity: "001"
source: SUBSET-074-2-1 3.1.0, test case 1b.1, page 74
include: [shared.yaml]
onboard:
  requirements:
    - SUBSET-035 10.3.2.2 (CS to DA)
    - SUBSET-035 10.3.2.4 (A9)
    - SUBSET-035 10.3.2.6
    - SUBSET-035 10.5.1.1 a
  notes:
    - where: Step 1
      printed: The DA order has Ts22, which the table of delays counts from the report of SL.
      reading: The two may come in one message and in either order, so the order has Ts21 + Ts22 from the input.
  start:
    stms: {X: {state: CS, connections: [tiu, biu, juridical]}}
    level: NTC ${X}
    cab: none
    train_data: invalid
  steps:
    - step: 1
      text: The sleeping input comes on
      do: [{signal: sleeping, value: true}]
      expect:
        - {message: SL in level NTC, within: Ts21, text: The on-board reports SL, clause: SUBSET-035 10.5.1.1 a}
        - message: DA order
          within: Ts21 + Ts22
          time: T1
          text: The on-board orders STM X to DA
          clause: SUBSET-035 10.3.2.4 (A9)
    - step: 2
      text: STM X reports DA in time
      at: T1 + 3s
      do: [send: DA report]
      expect:
        - ${no FA order}
  end:
    stms: {X: DA}
    connections: {X: {tiu: unchanged, biu: unchanged, juridical: unchanged}}
    mode: SL
    level: unchanged
    signals:
      train_data: unchanged
      train_commands: unchanged
      traction_cut_off: unchanged
      emergency_brake: unchanged
      service_brake: unchanged
    bench: {Train state: standstill, Inputs of the train and brake interfaces: unchanged}
stm:
  requirements:
    - SUBSET-035 9.2.1.1 (CS to DA)
    - SUBSET-035 9.2.1.2 (9)
    - SUBSET-035 9.3.1.4 c
  variants:
    - - {name: two messages, values: {inputs: [send: SL in level NTC, send: DA order]}}
      - {name: one message, values: {inputs: [send: SL and DA order]}}
  notes:
    - where: Starting conditions
      printed: The STM is in CS in mode SB, and the train data are invalid.
      reading: In SB an STM reaches CS only by a data entry (SUBSET-035 8.3.1.3), so the set-up has given it train data.
    - ${note on the connections of an STM}
    - ${note on the end of an STM}
  start:
    stms: {X: {state: CS}}
    level: NTC ${X}
    cab: none
    train_data: invalid
  steps:
    - step: 1
      text: The on-board reports SL and orders the STM to DA
      do: ${inputs}
      expect: ["${DA reported}", "${TIU kept}", "${BIU kept}", "${recorder kept}"]
  end:
    stms: {X: DA}
    mode: SL
    level: unchanged
