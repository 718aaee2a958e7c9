format: 1
id: 10e.1
title: Data entry at start-up for two STMs, one after the other
purpose: >-
  Two STMs go from CO through DE to CS, each with three requests. The on-board must keep their windows, values and
  time-outs apart.
origin: unisig
identity: "010"
source: SUBSET-074-2-10 3.1.0, test case 10e.1, page 147
include: [shared-two-stms.yaml]
notes:
  - ${the later request counts}
onboard:
  requirements:
    - SUBSET-035 10.3.2.2 (CO to DE, DE to CS)
    - SUBSET-035 10.3.2.4 (A3, A4a)
    - SUBSET-035 10.3.2.6
    - SUBSET-035 10.3.2.7
    - SUBSET-035 10.4.1.7
    - SUBSET-035 10.7.2.1
    - SUBSET-035 10.7.3.8
    - SUBSET-035 10.7.4.1
    - SUBSET-035 10.7.4.2
    - SUBSET-035 10.7.4.3 a
    - SUBSET-035 10.7.4.6
    - SUBSET-035 10.7.4.7
    - SUBSET-035 10.7.4.9 a, b
    - SUBSET-035 15.2.1.1
    - SUBSET-035 15.2.1.2
    - SUBSET-035 15.2.1.4 a, b
  notes:
    - ${still connected}
  margins:
    - ${DE order before the first part}
  start: ${two STMs at start-up}
  steps:
    - run: steps 1 to 5 of 10e.1
    - run: steps 6 and 7 of 10e.1
    - {run: X1, with: {step: 8, row: driver selects, name: T5, at: "max(T1, T2) + 8s + Ts2"}}
    - {run: X1, with: {step: 9, row: driver enters, at: T5 + 5s, time: T6}}
    - {run: X1, with: {step: 10, row: first part, at: T6 + 1s, for: 7s}}
    - {run: X1, with: {step: 11, row: request again, name: T7, at: T6 + 8s, send: 4b}}
    - {run: X1, with: {step: 12, row: driver enters again, at: T7 + Ts4, time: T8}}
    - {run: X1, with: {step: 13, row: request for other data, name: T9, at: T8 + 8s, send: 4c}}
    - {run: X1, with: {step: 14, row: driver enters other data, at: T9 + Ts4, time: T10}}
    - {run: X1, with: {step: 15, row: end of entry, name: T11, at: T10 + 8s, send: 6a}}
    - {run: X2, with: {step: 16, row: driver selects, name: T12, at: T11 + Ts5}}
    - {run: X2, with: {step: 17, row: driver enters, at: T12 + 5s, time: T13}}
    - {run: X2, with: {step: 18, row: first part, at: T13 + 1s, for: 7s}}
    - {run: X2, with: {step: 19, row: request again, name: T14, at: T13 + 8s, send: 4b}}
    - {run: X2, with: {step: 20, row: driver enters again, at: T14 + Ts4, time: T15}}
    - {run: X2, with: {step: 21, row: request for other data, name: T16, at: T15 + 8s, send: 4c}}
    - {run: X2, with: {step: 22, row: driver enters other data, at: T16 + Ts4, time: T17}}
    - {run: X2, with: {step: 23, row: end of entry, name: T18, at: T17 + 8s, send: 6a}}
    - {run: X1, with: {step: 24, row: requests CS, at: T18 + Ts5, send: 8a, time: T19}}
    - {run: X1, with: {step: 25, row: reports CS, at: T19 + 8s}}
    - {run: X2, with: {step: 26, row: requests CS, at: T19 + 10s + Ts16, send: 8a, time: T20}}
    - {run: X2, with: {step: 27, row: reports CS, at: T20 + 8s}}
  end:
    stms: {X1: CS, X2: CS}
    connections: {X1: {control: open}, X2: {control: open}}
    mode: unchanged
    signals: {train_data: valid}
    bench: ${bench rows}
