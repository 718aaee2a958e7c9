format: 1
id: P.entry.1
title: Data that the driver has not validated stay on the on-board
origin: project
source: STM Bench's own case, written from SUBSET-035 3.2.0. It is not UNISIG's
include: [shared.yaml]
purpose: >-
  The driver answers No in the validation window, and then leaves the entry window. The on-board must send neither the
  values nor STOP, since the entry is neither validated nor skipped. Once validated, the values must come. The
  standard sets no time, so each output has 5 s.
messages:
  start: {first: STM-184, packets: [STM-184: {M_DATAENTRYFLAG: START}, STM-175: {}]}
  request:
    packets:
      - STM-15: {NID_STMSTATE: CS}
      - STM-179: {Q_FOLLOWING: 0, items: [{NID_DATA: 1, X_CAPTION: Crew, X_VALUE: "12"}]}
  values: {packets: [STM-180: {}]}
  new value: {packets: [STM-180: {items: [{NID_DATA: 1, X_VALUE: "34"}]}]}
  end of entry: {packets: [STM-15: {NID_STMSTATE: CS}, STM-179: {Q_FOLLOWING: 0, items: []}]}
  stop: {packets: [STM-184: {M_DATAENTRYFLAG: STOP}]}
onboard:
  requirements: [SUBSET-035 10.7.2.1, SUBSET-035 10.7.4.3, SUBSET-035 10.7.4.7]
  start:
    stms: {X: {state: CS, needs_data: true}}
  steps:
    - step: 1
      text: The driver validates the train data
      do: [driver: validate_train_data]
      expect:
        - {message: start, text: The on-board sends START and the Train Data, clause: SUBSET-035 10.7.4.1}
    - step: 2
      text: STM X asks for one item, with a default value
      do: [send: request]
      expect:
        - {no_message: values, until: Tagain, text: The on-board sends no values, clause: SUBSET-035 10.7.4.7}
        - {no_message: stop, until: Tagain, text: The on-board sends no STOP, clause: SUBSET-035 10.7.4.3}
    - step: 3
      text: The driver selects STM X, accepts the value and completes the entry
      do: [press: "ntc:${X}", press: enter, press: "yes"]
      expect:
        - signal: dmi_window
          shows: {name: ntc_validation}
          text: The DMI shows the validation window
          clause: SUBSET-035 10.7.4.6
    - step: 4
      text: The driver answers No
      do: [press: "key:7", press: enter]
      expect:
        - {signal: dmi_window, becomes: {name: ntc_entry}, text: The entry window is back, clause: SUBSET-035 10.7.4.6}
    - step: 5
      text: The driver closes the entry window
      do: [press: close]
      expect:
        - signal: dmi_window
          becomes: {name: ntc_selection, buttons: {contains: [{id: "ntc:${X}", enabled: true}]}}
          for: 5s
          text: The selection window is back, and still offers ${X.name}
          clause: SUBSET-035 10.7.4.6
    - step: 6
      text: The driver selects STM X again
      name: Tagain
      do: [press: "ntc:${X}"]
      expect:
        - {signal: dmi_window, becomes: {name: ntc_entry}, text: The entry window opens, clause: SUBSET-035 10.7.4.6}
    - step: 7
      text: The driver enters 34 and validates it
      do: [enter: [{id: 1, value: "34"}]]
      expect:
        - {message: new value, text: The on-board sends the value, clause: SUBSET-035 10.7.4.7}
    - step: 8
      text: STM X ends the entry
      do: [send: end of entry]
      expect:
        - {message: stop, text: The on-board sends STOP, clause: SUBSET-035 10.7.4.3 a}
