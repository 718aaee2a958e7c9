# The data view values that STM X1 sends in two parts, in 10c.1 and 10f.3.
format: 1
include: [shared-view.yaml]
notes:
  - where: Messages 14a and 14b
    printed: L_CAPTION has 5 bits and L_VALUE has 8.
    reading: They have 6 and 5 bits (SUBSET-058 7.2.20).
  - where: Message 14a
    printed: The first value has L_VALUE 7 but eight characters.
    reading: The bench sends all eight, and computes the length.
  - where: Step 2
    printed: Nothing happens on the DMI.
    reading: The data view stays on its first ETCS page. It has the usual 5 s to open.
messages:
  14a:
    packets:
      - STM-15: {NID_STMSTATE: "${X1 state}"}
      - STM-183:
          Q_FOLLOWING: 1
          items:
            - {NID_DATA: 1, X_CAPTION: MAXIMUM LENGTH LABEL, X_VALUE: 10C.0.0.}
            - {NID_DATA: 2, X_CAPTION: DATA 01, X_VALUE: A}
            - {NID_DATA: 3, X_CAPTION: DATA 02, X_VALUE: B}
            - {NID_DATA: 4, X_CAPTION: DATA 03, X_VALUE: C}
            - {NID_DATA: 5, X_CAPTION: DATA 04, X_VALUE: D}
            - {NID_DATA: 6, X_CAPTION: DATA 05, X_VALUE: E}
  14b:
    packets:
      - STM-15: {NID_STMSTATE: "${X1 state}"}
      - STM-183:
          Q_FOLLOWING: 0
          items:
            - {NID_DATA: 7, X_CAPTION: DATA 06, X_VALUE: F}
            - {NID_DATA: 8, X_CAPTION: DATA 07, X_VALUE: G}
            - {NID_DATA: 9, X_CAPTION: DATA 08, X_VALUE: H}
            - {NID_DATA: 10, X_CAPTION: DATA 09, X_VALUE: I}
            - {NID_DATA: 11, X_CAPTION: DATA 10, X_VALUE: J}
            - {NID_DATA: 12, X_CAPTION: DATA 11, X_VALUE: K}
            - {NID_DATA: 13, X_CAPTION: DATA 12, X_VALUE: L}
            - {NID_DATA: 14, X_CAPTION: DATA 13, X_VALUE: M}
            - {NID_DATA: 15, X_CAPTION: DATA 14, X_VALUE: NOPQRSTUVW}
runs:
  X1 answers in two parts:
    - step: 2
      text: STM X1 sends the first part of its data view values
      at: T1 + 1s
      do:
        - {send: 14a, stm: X1}
      expect:
        - signal: dmi_window
          shows: {name: data_view, nid_stm: {absent: true}, page: 1}
          for: 7s
          text: The data view stays on its first ETCS page, and shows nothing of ${X1.name}
          clause: SUBSET-058 7.2.20
    - run: answers in time
      with:
        step: 3
        text: STM X1 sends the second part
        at: T1 + 8s
        send: 14b
        stm: X1
        clause: SUBSET-035 10.8.1.5
  driver views the data of X1:
    - step: ${step}
      text: The driver pages past the ETCS data, to the end of the data view
      at: ${at}
      do:
        - driver: browse_data_view
      expect:
        - signal: data_view
          shows: {stms: [{nid_stm: "${X1}", title: "${view title}", lines: "${lines of X1}"}]}
          text: >-
            The only national data are those of ${X1.name}${view titled}: MAXIMUM LENGTH LABEL with 10C.0.0., DATA 01 to
            DATA 13 with A to M, and DATA 14 with NOPQRSTUVW
          clause: SUBSET-035 10.8.1.4
        - signal: dmi_window
          stays:
            nid_stm: ${X1}
            lines: {contains: [{label: DATA 14}]}
            buttons: {without: {id: next, enabled: true}}
          text: The page with DATA 14 offers no Next
          clause: SUBSET-035 10.8.1.4
values:
  lines of X1:
    min_length: 15
    max_length: 15
    contains:
      - {label: MAXIMUM LENGTH LABEL, value: 10C.0.0.}
      - {label: DATA 01, value: A}
      - {label: DATA 02, value: B}
      - {label: DATA 03, value: C}
      - {label: DATA 04, value: D}
      - {label: DATA 05, value: E}
      - {label: DATA 06, value: F}
      - {label: DATA 07, value: G}
      - {label: DATA 08, value: H}
      - {label: DATA 09, value: I}
      - {label: DATA 10, value: J}
      - {label: DATA 11, value: K}
      - {label: DATA 12, value: L}
      - {label: DATA 13, value: M}
      - {label: DATA 14, value: NOPQRSTUVW}
