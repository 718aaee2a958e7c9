format: 1
id: 10f.3
title: >-
  Data view with two STMs: one sends values, the other does not answer
purpose: >-
  The on-board must order the silent STM X2 to FA after 10 s, and show the values of X1 under the configured title.
origin: unisig
identity: "010"
source: SUBSET-074-2-10 3.1.0, test case 10f.3, page 185
include: [shared-14a-14b.yaml]
notes:
  - where: Step 3
    printed: Two rows have this number. The output of the first is on the DMI.
    reading: The second is 3a here. The first is about messages, so on PROF.
values:
  X1 state: CS
  X2 state: ${state}
  STM of the level: ${X2}
  view title: STM Simulator Data View
  view titled: ', under the title "STM Simulator Data View"'
onboard:
  requirements:
    - SUBSET-035 10.3.2.2 (CS, HS, DA to FA)
    - SUBSET-035 10.3.2.4 (N16)
    - SUBSET-035 10.8.1.2
    - SUBSET-035 10.8.1.4
    - SUBSET-035 10.8.1.5
  notes:
    - ${still connected}
  variants: ${each state}
  provokes: [data-view-timeout]
  start:
    stms:
      X1: {state: "${X1 state}", view_title: "${view title}"}
      X2: {state: "${X2 state}"}
    mode: ${mode}
    level: ${level}
    train_data: valid
  steps:
    - run: data view
    - run: X1 answers in two parts  # steps 2 and 3
    - run: time-out
      with: {step: 3a, text: STM X2 does not answer, at: T2, stm: X2, clause: "SUBSET-035 10.3.2.4 (N16), 10.8.1.5"}
    - {run: driver views the data of X1, with: {step: 4, at: "max(T2 + 10s + Ts13, T1 + 8s + Ts13)"}}
  end:
    stms: {X1: unchanged, X2: FA}
    connections: {X1: {control: open}}
    mode: unchanged
    signals: {train_data: unchanged}
    bench: ${bench rows}
