format: 1
id: 10a.4
title: >-
  Data entry at start-up: the driver skips it
purpose: >-
  The driver closes the selection window without entering data. The on-board must send STOP and let the STM go on to CS.
origin: unisig
identity: "010"
source: SUBSET-074-2-10 3.1.0, test case 10a.4, page 62
include: [shared-4e-4f.yaml]
notes:
  - where: End conditions
    printed: The train data are unchanged.
    reading: They are valid, since step 1 validates them.
onboard:
  requirements:
    - SUBSET-035 10.3.2.2 (CO to DE, DE to CS)
    - SUBSET-035 10.3.2.4 (A3, A4a)
    - SUBSET-035 10.3.2.6
    - SUBSET-035 10.3.2.7
    - SUBSET-035 10.4.1.7
    - SUBSET-035 10.7.3.1
    - SUBSET-035 10.7.4.1
    - SUBSET-035 10.7.4.2
    - SUBSET-035 10.7.4.3 d
  notes:
    - ${still connected}
  margins:
    - ${DE order before the whole request}
  start: ${start-up}
  steps:
    - {run: train data, with: {time: T1}}
    - {run: requests DE, with: {step: 2, at: T1 + 1s}}
    - {run: request, with: {step: 3, at: T1 + 8s, send: 4e}}
    - {run: driver skips, with: {step: 4, name: T2, at: T1 + 8s + Ts2}}
    - {run: requests CS, with: {step: 5, at: T2 + Ts10, send: 8a, time: T3}}
    - {run: reports CS, with: {step: 6, at: T3 + 8s}}
  end:
    stms: {X: CS}
    connections: {X: {control: open}}
    mode: unchanged
    signals: {train_data: valid}
    bench: ${bench rows}
