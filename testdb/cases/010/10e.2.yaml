format: 1
id: 10e.2
title: >-
  Data entry at start-up for two STMs: one never completes its request
purpose: >-
  STM X1 sends only the first part of its request. The on-board must stop it and order it to FA after 10 s, although X2
  has answered, and then take the driver through the three requests of X2.
origin: unisig
identity: "010"
source: SUBSET-074-2-10 3.1.0, test case 10e.2, page 156
include: [shared-two-stms.yaml]
notes:
  - where: Steps 6 to 8
    printed: >-
      The button of X2 is enabled within Ts2 of its request, while X1 has not answered. The driver does nothing before
      step 8.
    reading: >-
      Step S1 of the DMI dialogue keeps all buttons disabled until each STM has answered or been stopped, and they are
      also disabled while the failure of X1 waits to be acknowledged. So the button may be enabled from step 6 on, and
      must be within Ts2 of that acknowledgement. It is the added step 7a, at the printed time of step 8, which follows
      Ts2 later. Step 6 judges that X1 is not offered.
  - where: Step 7
    printed: Only the order to FA.
    reading: STOP goes to X1 too (SUBSET-035 10.7.4.3 b), before or after the order.
onboard:
  requirements:
    - SUBSET-035 10.3.2.2 (CO to DE, DE to CS, DE to FA)
    - SUBSET-035 10.3.2.4 (A3, A4a, O16)
    - SUBSET-035 10.3.2.6
    - SUBSET-035 10.3.2.7
    - SUBSET-035 10.4.1.7
    - SUBSET-035 10.7.2.1
    - SUBSET-035 10.7.3.8
    - SUBSET-035 10.7.4.1
    - SUBSET-035 10.7.4.2
    - SUBSET-035 10.7.4.3 a, b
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
  provokes: [data-entry-timeout]
  start: ${two STMs at start-up}
  steps:
    - run: steps 1 to 5 of 10e.1
    - step: 6
      text: STM X2 completes its request for five data items
      at: T2 + 8s
      do:
        - {send: 4b, stm: X2}
      expect:
        - signal: dmi_window
          stays: {name: ntc_selection, buttons: {without: {id: "ntc:${X1}", enabled: true}}}
          until: T5
          text: The selection window stays, and does not show the button ${X1.name} as enabled
          clause: SUBSET-035 10.7.4.6
    - {run: X1, with: {step: 7, row: no answer, at: T1}}
    - step: 7a
      text: The driver acknowledges the failure of STM X1
      at: max(T2 + 8s + Ts2, T1 + 10s + Ts16)
      name: Ta
      do:
        - press: ack
      expect:
        - signal: dmi_window
          shows: {name: ntc_selection, buttons: {contains: [{id: "ntc:${X2}", enabled: true}]}}
          within: Ts2
          text: The NTC data entry selection window shows the button ${X2.name} as enabled
          clause: SUBSET-035 10.7.4.6
    - {run: X2, with: {step: 8, row: driver selects, name: T5, at: Ta + Ts2}}
    - run: steps 9 to 17 of 10e.2
  end:
    stms: {X1: FA, X2: CS}
    connections: {X2: {control: open}}
    mode: unchanged
    signals: {train_data: valid}
    bench: ${bench rows}
