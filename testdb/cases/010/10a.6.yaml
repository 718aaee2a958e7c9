format: 1
id: 10a.6
title: >-
  Data entry at start-up: the cab is closed
purpose: Closing the cab aborts the entry. The on-board must send STOP, and the STM must go to CS without its data.
origin: unisig
identity: "010"
source: SUBSET-074-2-10 3.1.0, test case 10a.6, page 72
include: [shared-4a-4b.yaml, shared-stm.yaml]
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
    - SUBSET-035 10.7.4.3 c
    - SUBSET-035 10.7.4.6
    - SUBSET-035 10.7.4.7
    - SUBSET-035 10.7.4.9 a, b
    - SUBSET-035 15.2.1.1
    - SUBSET-035 15.2.1.2
    - SUBSET-035 15.2.1.4 a, b
  notes:
    - ${still connected}
    - where: End conditions
      printed: The train data are valid.
      reading: >-
        Closing the desk during the start of mission leaves them to be revalidated (SUBSET-026 A.3.4). Both that and the
        printed status pass.
  margins:
    - ${DE order before the first part}
  start: ${configured start-up}
  steps:
    - run: steps 1 to 8 of 10a.1
    - {run: cab closed, with: {step: 9, name: T6, at: T5 + Ts4}}
    - {run: requests CS, with: {step: 10, at: T6 + Ts11, send: 8a, time: T7}}
    - {run: reports CS, with: {step: 11, at: T7 + 8s}}
  end:
    stms: {X: CS}
    connections: {X: {control: open}}
    mode: unchanged
    signals: {train_data: {one_of: [valid, revalidate]}}
    bench: {Train state: unchanged, Cab status: no cab active}
stm:
  requirements:
    - SUBSET-035 8.4.1.3
    - SUBSET-035 9.2.1.1 (CO to DE, DE to CS)
    - SUBSET-035 9.2.1.2 (3, 4a)
    - SUBSET-035 9.3.1.4 b, c
    - SUBSET-035 10.7.3.6
    - SUBSET-035 10.7.4.5 a
    - SUBSET-035 10.7.4.8 b
    - SUBSET-035 15.2.1.1
    - SUBSET-035 15.2.1.2
    - SUBSET-035 15.2.1.4 a, b
  applies: {needs_data: true}
  notes:
    - ${state reports}
    - where: End conditions
      printed: No cab is active.
      reading: No step of the STM test closes the cab. The STM learns of the abort from the STOP flag alone.
  margins:
    - ${request within the time-out}
  start: ${STM at start-up}
  steps:
    - run: STM asks for data at start-up
    - {run: STM goes to CS, with: {name: T1, at: T0 + 10s, order at: T1 + Ts8}}  # steps 3 and 4
  end:
    stms: {X: CS}
    mode: unchanged
    bench: {Train state: unchanged, Train data: valid, Cab status: unchanged}
