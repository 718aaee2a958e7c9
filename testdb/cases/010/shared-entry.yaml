# The cases 10a, 10b and 10e: the short messages of Specific NTC Data Entry, and the rows of the on-board's tables.
format: 1
include: [shared.yaml]
notes:
  - where: Message 3
    printed: STM-175 has N_ITER 0.
    reading: >-
      Any legal list of traction systems passes, as it depends on the train. The three packets may come in any
      bundling, with START first.
messages:
  1:
    packets:
      - STM-15: {NID_STMSTATE: CO}
      - STM-13: {NID_STMSTATEREQUEST: DE}
  2:
    packets:
      - STM-14: {NID_STMSTATEORDER: DE}
  3:
    first: STM-184
    packets:
      - STM-184: {M_DATAENTRYFLAG: 1}
      - STM-175: {}
      - STM-176: {}
  6a:
    packets:
      - STM-15: {NID_STMSTATE: DE}
      - STM-179: {Q_FOLLOWING: 0, items: []}
  6b:
    packets:
      - STM-15: {NID_STMSTATE: "${state}"}
      - STM-179: {Q_FOLLOWING: 0, items: []}
  7:
    packets:
      - STM-184: {M_DATAENTRYFLAG: 0}
  8a:
    packets:
      - STM-15: {NID_STMSTATE: DE}
      - STM-13: {NID_STMSTATEREQUEST: CS}
  9:
    packets:
      - STM-14: {NID_STMSTATEORDER: U-CS}
  10:
    via: control
    packets:
      - STM-15: {NID_STMSTATE: CS}
runs:
  train data:
    - step: 1
      text: The driver enters and validates the ETCS train data
      do:
        - driver: validate_train_data
      expect:
        - message: 3
          time: ${time}
          text: The on-board sends STM X the START flag, and then the train data
          clause: SUBSET-035 10.7.4.1, 10.7.4.2
  requests DE:
    - step: ${step}
      text: STM ${stm} requests DE
      at: ${at}
      do:
        - {send: 1, stm: "${stm}"}
      expect:
        - message: 2
          stm: ${stm}
          within: Ts1
          time: ${time}
          text: The on-board orders STM ${stm} to DE
          clause: SUBSET-035 10.3.2.4 (A3)
  request:
    - step: ${step}
      text: STM ${stm} completes its request for five data items
      at: ${at}
      do:
        - {send: "${send}", stm: "${stm}"}
      expect:
        - signal: dmi_window
          becomes: {name: ntc_selection, buttons: {contains: [{id: "ntc:${nid}", enabled: true}]}}
          within: ${button limit}
          text: The NTC data entry selection window shows the button ${ntc} as enabled
          clause: SUBSET-035 10.7.4.6
  driver selects:
    - step: ${step}
      text: The driver selects the data entry of STM ${stm}
      at: ${at}
      name: ${name}
      do:
        - press: ntc:${nid}
      expect:
        - signal: dmi_window
          becomes: {name: ntc_entry, nid_stm: "${nid}", title: "${title}", fields: "${fields}"}
          text: The data window of ${ntc} opens ${titled}, and shows ${labels} with the STM's default values
          clause: SUBSET-035 10.7.3.8, 10.7.4.6
        # The next row is 5 s later in every table. A window that closes meanwhile is the device's fault.
        - signal: dmi_window
          shows: {name: ntc_entry, nid_stm: "${nid}"}
          until: ${name} + 5s
          text: The data window stays open until the next step
          clause: SUBSET-035 10.7.4.6
  driver enters:
    - step: ${step}
      text: The driver enters and validates the data of STM ${stm}
      at: ${at}
      do:
        - enter: ${entries}
      expect:
        - dialogue: as_entered
          text: ${trials}
          clause: SUBSET-035 10.7.2.1, 10.7.3.8
        - message: ${answer}
          stm: ${stm}
          time: ${time}
          text: The on-board sends STM ${stm} the values that the driver validated
          clause: SUBSET-035 10.7.4.7
  driver enters again:
    - {run: driver enters, with: {entries: "${second entries}", answer: "${second answer}"}}
  request again:
    - step: ${step}
      text: STM ${stm} completes a further request, for ${wanted}
      at: ${at}
      name: ${name}
      do:
        - {send: "${send}", stm: "${stm}"}
      expect:
        - signal: dmi_window
          becomes: {name: ntc_entry, nid_stm: "${nid}", title: "${title}", fields: "${fields}"}
          within: Ts4
          text: The data window of ${ntc} opens again ${titled}, and shows ${labels} with the STM's default values
          clause: SUBSET-035 10.7.4.6
  end of entry:
    - step: ${step}
      text: STM ${stm} sends the End of Specific NTC Data Entry
      at: ${at}
      name: ${name}
      do:
        - {send: "${send}", stm: "${stm}"}
      expect:
        - message: 7
          stm: ${stm}
          within: Ts5
          text: The on-board sends STM ${stm} the STOP flag
          clause: SUBSET-035 10.7.4.3 a
  driver skips:
    - step: ${step}
      text: The driver closes the selection window without selecting the STM
      at: ${at}
      name: ${name}
      do:
        - press: close
      expect:
        - message: 7
          within: Ts10
          text: The on-board sends STM X the STOP flag
          clause: SUBSET-035 10.7.3.1, 10.7.4.3 d
  cab closed:
    - step: ${step}
      text: The cab is closed, which aborts the data entry
      at: ${at}
      name: ${name}
      do:
        - {signal: cab, value: none}
      expect:
        - message: 7
          within: Ts11
          text: The on-board sends STM X the STOP flag
          clause: SUBSET-035 10.7.4.3 c
  no answer:
    - step: ${step}
      text: STM ${stm} sends neither a complete request nor the End of Specific NTC Data Entry
      at: ${at}
      expect:
        - message: 7
          stm: ${stm}
          not_before: 10s
          within: 10s + Ts16
          text: The on-board sends STM ${stm} the STOP flag, and not before 10 s have passed
          clause: SUBSET-035 10.7.4.3 b, 10.7.4.9
        - message: 11
          stm: ${stm}
          not_before: 10s
          within: 10s + Ts16
          text: The on-board orders STM ${stm} to FA, and not before 10 s have passed
          clause: SUBSET-035 10.3.2.4 (O16), 10.7.4.9
  requests CS:
    - step: ${step}
      text: STM ${stm} requests CS
      at: ${at}
      do:
        - {send: "${send}", stm: "${stm}"}
      expect:
        - message: 9
          stm: ${stm}
          within: Ts6
          time: ${time}
          text: The on-board gives STM ${stm} the unconditional order to CS
          clause: SUBSET-035 10.3.2.4 (A4a), 10.3.2.7
  reports CS:
    - run: answers in time
      with: {text: "STM ${stm} reports CS in time", send: 10, clause: SUBSET-035 10.3.2.4 (C16)}
  does not report CS:
    - run: time-out
      with: {text: "STM ${stm} does not report CS", clause: SUBSET-035 10.3.2.4 (C16)}
values:
  button limit: Ts2
  title: STM Simulator Data Entry
  titled: with the title "STM Simulator Data Entry"
  labels: VALUE 1 to VALUE 5
  wanted: the same five data items
  answer: 5a
  second answer: 5a again
  configured fields:
    - {id: 1, keyboard: enhanced_numeric, keep_zeros: true, minimum: 0, maximum: 10}
    - {id: 2, keyboard: numeric, keep_zeros: false, minimum: 1, maximum: 1000}
    - {id: 3, keyboard: alphanumeric}
  configured STM in CO: {state: CO, needs_data: true, entry_title: "${title}", fields: "${configured fields}"}
  the data window:
    where: The steps in which a data window opens
    printed: The window is displayed with the configured title.
    reading: >-
      It must also show the STM's labels and default values (SUBSET-035 10.7.3.6). Once the driver has selected it, it
      must stay open until the next step.
  A B C: [{X_VALUE: A}, {X_VALUE: B}, {X_VALUE: C}]
  start-up:
    stms: {X: {state: CO, needs_data: true}}
    mode: SB
    train_data: invalid
  configured start-up:
    stms: {X: "${configured STM in CO}"}
    mode: SB
    train_data: invalid
  DE order before the whole request:
    length: 7s - Ts1
    why: the DE order must have come when the STM sends its request in DE, at T1 + 8s
