format: 1
id: 10f.2
title: >-
  Data view with two STMs: one has no values, the other does not answer
purpose: >-
  The on-board must order the silent STM X1 to FA after 10 s, leave X2 alone, and show no national data. An STM without
  a data view must say so.
origin: unisig
identity: "010"
source: SUBSET-074-2-10 3.1.0, test case 10f.2, page 180
include: [shared-view.yaml]
values:
  X1 state: ${state}
  X2 state: CS
  STM of the level: ${X1}
onboard:
  requirements:
    - SUBSET-035 10.3.2.2 (CS, HS, DA to FA)
    - SUBSET-035 10.3.2.4 (N16)
    - SUBSET-035 10.8.1.2
    - SUBSET-035 10.8.1.5
  notes:
    - ${still connected}
  variants: ${each state}
  provokes: [data-view-timeout]
  start: ${two STMs in mission}
  steps:
    - run: data view
    - {run: X2 has no values, with: {step: 2, at: T2 + 8s}}
    - step: 3
      text: STM X1 does not answer
      at: T1
      expect:
        - message: 11
          stm: X1
          not_before: 10s
          within: 10s + Ts16
          text: The on-board orders STM X1 to FA, and not before 10 s have passed
          clause: SUBSET-035 10.3.2.4 (N16), 10.8.1.5
        - signal: data_view
          never: {stms: {contains: [{nid_stm: "${X1}"}]}}
          for: 10s + Ts13
          text: The DMI shows no data of ${X1.name}
          clause: SUBSET-035 10.8.1.4
    - step: 4
      text: The driver pages to the end of the data view
      at: max(T2 + 8s + Ts13, T1 + 10s + Ts13)
      do:
        - driver: browse_data_view
      expect:
        - signal: data_view
          stays: {stms: [], more: false}
          text: The last ETCS page offers no Next, and no national data follow it
          clause: SUBSET-035 10.8.1.4
  end:
    stms: {X1: FA, X2: unchanged}
    connections: {X2: {control: open}}
    mode: unchanged
    signals: {train_data: unchanged}
    bench: ${bench rows}
stm:
  requirements:
    - SUBSET-035 10.8.1.3 b
  applies: {data_view: false}
  notes:
    - ${state reports}
  variants:
    - - {name: STM in CS, values: {X2 state: CS, mode: FS, level: L1}}
      - {name: STM in HS, values: {X2 state: HS, mode: FS, level: L1}}
      - {name: STM in DA, values: {X2 state: DA, mode: SN, level: "NTC ${X2}"}}
  start:
    stms: {X2: {state: "${X2 state}"}}
    mode: ${mode}
    level: ${level}
    train_data: valid
  steps:
    - step: 1
      text: The on-board asks for the data view values
      do:
        - send: 13b
      expect:
        - message: 14c
          within: 10s
          text: The STM answers that it has no data view values
          clause: SUBSET-035 10.8.1.3 b
        - ${every message has a state report}
  end:
    stms: {X2: unchanged}
    mode: unchanged
    bench: {Train state: unchanged, Train data: unchanged, Cab status: unchanged}
