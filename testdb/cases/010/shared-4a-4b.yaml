# The request in two parts, 4a and 4b, which tries all four keyboards, and its answer 5a.
format: 1
include: [shared-entry.yaml]
notes:
  - where: Messages 4a and 4b
    printed: L_CAPTION has 5 bits and L_VALUE has 8.
    reading: They have 6 and 5 bits (SUBSET-058 7.2.17). 4a has 206 bytes and 4b has 38.
  - where: Message 4a
    printed: The key DÜSSELDORF has L_VALUE 10, with one byte for Ü.
    reading: Texts are in UTF-8 (SUBSET-035 15.2.1.4), so Ü takes two bytes and L_VALUE is 11.
  - where: Message 5a
    printed: Five items in a fixed order, each as it was entered.
    reading: >-
      Any order passes, as SUBSET-058 prescribes none. Leading zeros are removed where that is configured, so
      0000000001 arrives as 1. The last choice on a dedicated keyboard is fixed, not random, so that runs repeat.
      It differs in a second round, whose message is named 5a again, so that the earlier values do not pass.
  - where: The steps that send message 4a
    printed: Nothing happens on the DMI.
    reading: >-
      The STM's button is not enabled and no window follows the selection window. The validation window that the driver
      has just confirmed may still give way to it.
  - ${the data window}
messages:
  4a:
    packets:
      - STM-15: {NID_STMSTATE: DE}
      - STM-179:
          Q_FOLLOWING: 1
          items:
            - {NID_DATA: 1, X_CAPTION: VALUE 1, X_VALUE: 0.1}
            - {NID_DATA: 2, X_CAPTION: VALUE 2, X_VALUE: 1}
            - {NID_DATA: 3, X_CAPTION: VALUE 3, X_VALUE: A}
            - NID_DATA: 4
              X_CAPTION: VALUE 4
              X_VALUE: ROMA
              choices:
                - {X_VALUE: LUXEMBOURG}
                - {X_VALUE: BRUXELLES}
                - {X_VALUE: AMSTERDAM}
                - {X_VALUE: STOCKHOLM}
                - {X_VALUE: WARSZAWA}
                - {X_VALUE: LAUSANNE}
                - {X_VALUE: BARCELONA}
                - {X_VALUE: BUDAPEST}
                - {X_VALUE: FRANKFURT}
                - {X_VALUE: DÜSSELDORF}
                - {X_VALUE: TOULOUSE}
                - {X_VALUE: STRASBOURG}
                - {X_VALUE: MARSEILLE}
                - {X_VALUE: CHAMONIX}
                - {X_VALUE: CHARLEROI}
                - {X_VALUE: ROMA}
  4b:
    packets:
      - STM-15: {NID_STMSTATE: DE}
      - STM-179:
          Q_FOLLOWING: 0
          items:
            - {NID_DATA: 5, X_CAPTION: VALUE 5 (LONG LABEL), X_VALUE: A, choices: "${A B C}"}
  5a:
    packets:
      - STM-180:
          items:
            min_length: 5
            max_length: 5
            contains:
              - {NID_DATA: 1, X_VALUE: 09.8765432}
              - {NID_DATA: 2, X_VALUE: 1}
              - {NID_DATA: 3, X_VALUE: alpha01234}
              - {NID_DATA: 4, X_VALUE: DÜSSELDORF}
              - {NID_DATA: 5, X_VALUE: C}
  5a again:
    packets:
      - STM-180:
          items:
            min_length: 5
            max_length: 5
            contains:
              - {NID_DATA: 1, X_VALUE: 09.8765432}
              - {NID_DATA: 2, X_VALUE: 1}
              - {NID_DATA: 3, X_VALUE: alpha01234}
              - {NID_DATA: 4, X_VALUE: BRUXELLES}
              - {NID_DATA: 5, X_VALUE: B}
runs:
  first part:
    - step: ${step}
      text: STM ${stm} sends the first part of a request for five data items
      at: ${at}
      do:
        - {send: 4a, stm: "${stm}"}
      expect:
        - signal: dmi_window
          stays:
            name: {one_of: [train_data_validation, ntc_validation, ntc_selection]}
            buttons: {without: {id: "ntc:${nid}", enabled: true}}
          for: ${for}
          text: The selection window waits, with the button ${ntc} not enabled, and no data window opens
          clause: SUBSET-058 7.2.17
  steps 1 to 8 of 10a.1:
    - {run: train data, with: {time: T1}}
    - {run: requests DE, with: {step: 2, at: T1 + 1s, time: T2}}
    - {run: first part, with: {step: 3, at: T2 + 1s, for: T1 - T2 + 7s}}
    - {run: request, with: {step: 4, at: T1 + 8s, send: 4b}}
    - {run: driver selects, with: {step: 5, name: T3, at: T1 + 8s + Ts2}}
    - {run: driver enters, with: {step: 6, at: T3 + 5s, time: T4}}
    - {run: first part, with: {step: 7, at: T4 + 1s, for: 7s}}
    - {run: request again, with: {step: 8, name: T5, at: T4 + 8s, send: 4b}}
values:
  fields:
    min_length: 5
    max_length: 5
    contains:
      - {id: 1, label: VALUE 1, value: 0.1}
      - {id: 2, label: VALUE 2, value: 1}
      - {id: 3, label: VALUE 3, value: A}
      - {id: 4, label: VALUE 4, value: ROMA}
      - {id: 5, label: VALUE 5 (LONG LABEL), value: A}
  # The trials of the "General Specific NTC Data Entry test requirements".
  entries:
    - &first {id: 1, keyboard: enhanced_numeric, refuse: [10.1], value: 09.8765432}
    - &second {id: 2, keyboard: numeric, refuse: [0, 1001], value: 0000000001}
    - &third {id: 3, keyboard: alphanumeric, value: alpha01234}
    - {id: 4, keyboard: dedicated, choices: "${cities}", value: DÜSSELDORF}
    - {id: 5, keyboard: dedicated, choices: [A, B, C], value: C}
  second entries:
    - *first
    - *second
    - *third
    - {id: 4, keyboard: dedicated, choices: "${cities}", value: BRUXELLES}
    - {id: 5, keyboard: dedicated, choices: [A, B, C], value: B}
  trials: >-
    Each item has its keyboard, values out of range are echoed as ++++ and refused, and all others are echoed and shown
    for validation as entered
  cities: [
    LUXEMBOURG, BRUXELLES, AMSTERDAM, STOCKHOLM, WARSZAWA, LAUSANNE, BARCELONA, BUDAPEST,
    FRANKFURT, DÜSSELDORF, TOULOUSE, STRASBOURG, MARSEILLE, CHAMONIX, CHARLEROI, ROMA,
  ]
  DE order before the first part:
    length: 6s - Ts1
    why: the first part of the request follows the DE order by 1 s, and must precede the second, at T1 + 8s
