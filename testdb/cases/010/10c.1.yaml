format: 1
id: 10c.1
title: Data view of one STM, while a second has none
purpose: >-
  The on-board must ask both STMs for their values, and show the fifteen that one of them sends in two packets. An STM
  with a data view must send it within the limits of SUBSET-035 15.2.
origin: unisig
identity: "010"
source: SUBSET-074-2-10 3.1.0, test case 10c.1, page 117
include: [shared-14a-14b.yaml]
messages:
  # All packets up to the one with Q_FOLLOWING 0 are judged as one.
  14d:
    packets:
      - STM-15: {NID_STMSTATE: "${state}"}
      - STM-183:
          Q_FOLLOWING: 0
          items: {min_length: 1, max_length: 15, each: {X_CAPTION: {max_length: 20}, X_VALUE: {max_length: 10}}}
values:
  X1 state: ${state}
  X2 state: CS
  STM of the level: ${X1}
  view title: {min_length: 1}
  view titled: ""
onboard:
  requirements:
    - SUBSET-035 10.8.1.2
    - SUBSET-035 10.8.1.4
    - SUBSET-035 15.2.1.3
    - SUBSET-035 15.2.1.4 a, c
  notes:
    - ${still connected}
  variants: ${each state}
  start: ${two STMs in mission}
  steps:
    - run: data view
    - run: X1 answers in two parts  # steps 2 and 3
    - {run: X2 has no values, with: {step: 4, at: T2 + 8s}}
    - {run: driver views the data of X1, with: {step: 5, at: "max(T1, T2) + 8s + Ts13"}}
  end:
    stms: {X1: unchanged, X2: unchanged}
    connections: {X1: {control: open}, X2: {control: open}}
    mode: unchanged
    signals: {train_data: unchanged}
    bench: ${bench rows}
stm:
  requirements:
    - SUBSET-035 9.3.1.4 b
    - SUBSET-035 10.8.1.3 a
    - SUBSET-035 15.2.1.3
    - SUBSET-035 15.2.1.4 a, c
  applies: {data_view: true}
  notes:
    - ${state reports}
  variants: ${each state}
  start:
    stms: {X1: {state: "${state}"}}
    mode: ${mode}
    level: ${level}
    train_data: valid
  steps:
    - step: 1
      text: The on-board asks for the data view values
      do:
        - send: 13a
      expect:
        - message: 14d
          within: 10s
          text: The STM sends 1 to 15 values of at most 10 characters, with labels of at most 20
          clause: SUBSET-035 10.8.1.3 a, 15.2.1.3, 15.2.1.4
        - ${every message has a state report}
  end:
    stms: {X1: unchanged}
    mode: unchanged
    bench: {Train state: unchanged, Train data: unchanged, Cab status: unchanged}
