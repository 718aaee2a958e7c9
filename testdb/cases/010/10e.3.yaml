format: 1
id: 10e.3
title: >-
  Data entry at start-up for two STMs: the driver skips one
purpose: >-
  The driver enters the data of STM X2 and ends the entry without selecting X1. The on-board must send X1 its STOP only
  then.
origin: unisig
identity: "010"
source: SUBSET-074-2-10 3.1.0, test case 10e.3, page 163
include: [shared-two-stms.yaml]
notes:
  - where: Step 6
    printed: Message 4b comes from X2.
    reading: It comes from X1, as the description says.
  - ${the later request counts}
  - where: Step 7a
    printed: No such step.
    reading: Nothing ends the entry of X1 before step 18 (SUBSET-035 10.7.4.3), so an earlier STOP to it fails.
  - where: Step 18
    printed: The limit is Ts5.
    reading: It is Ts10, the delay after End of data entry, as in 10a.4.
  - where: End conditions
    printed: Both STMs are in CS.
    reading: X1 never requests CS, so it stays in DE.
onboard:
  requirements:
    - SUBSET-035 10.3.2.2 (CO to DE, DE to CS)
    - SUBSET-035 10.3.2.4 (A3, A4a)
    - SUBSET-035 10.3.2.6
    - SUBSET-035 10.3.2.7
    - SUBSET-035 10.4.1.7
    - SUBSET-035 10.7.2.1
    - SUBSET-035 10.7.3.1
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
    - step: 7a
      text: The entry of STM X1 stays open
      at: T1
      expect:
        - no_message: 7
          stm: X1
          until: Tend
          text: The on-board sends STM X1 no STOP flag before the driver skips it
          clause: SUBSET-035 10.7.4.3
    - {run: X2, with: {step: 8, row: driver selects, name: T5, at: "max(max(T1, T2) + 8s + Ts2, T1 + 10s + Ts16)"}}
    - run: steps 9 to 17 of 10e.2
    - step: 18
      text: The driver presses End of data entry without selecting STM X1
      at: T12 + 10s + Ts16
      name: Tend
      do:
        - press: end
      expect:
        - message: 7
          stm: X1
          within: Ts10
          text: The on-board sends STM X1 the STOP flag
          clause: SUBSET-035 10.7.3.1, 10.7.4.3 d
  end:
    stms: {X1: DE, X2: CS}
    connections: {X2: {control: open}}
    mode: unchanged
    signals: {train_data: valid}
    bench: ${bench rows}
