# The request for the most items allowed (4c at start-up, 4g in a mission), and its answer 5b.
format: 1
include: [shared-entry.yaml]
notes:
  - where: Messages 4c and 4g
    printed: L_CAPTION has 5 bits and L_VALUE has 8.
    reading: They have 6 and 5 bits (SUBSET-058 7.2.17). Each message has 199 bytes.
  - where: Message 5b
    printed: Fifteen items in a fixed order.
    reading: Any order passes, as SUBSET-058 prescribes none.
messages:
  4c:
    packets:
      - STM-15: {NID_STMSTATE: DE}
      - STM-179: {Q_FOLLOWING: 0, items: "${fifteen items}"}
  4g:
    packets:
      - STM-15: {NID_STMSTATE: "${state}"}
      - STM-179: {Q_FOLLOWING: 0, items: "${fifteen items}"}
  5b:
    packets:
      - STM-180:
          items:
            min_length: 15
            max_length: 15
            contains:
              - {NID_DATA: 6, X_VALUE: C}
              - {NID_DATA: 7, X_VALUE: B}
              - {NID_DATA: 8, X_VALUE: A}
              - {NID_DATA: 9, X_VALUE: C}
              - {NID_DATA: 10, X_VALUE: B}
              - {NID_DATA: 11, X_VALUE: alpha01234}
              - {NID_DATA: 12, X_VALUE: alpha01234}
              - {NID_DATA: 13, X_VALUE: alpha01234}
              - {NID_DATA: 14, X_VALUE: alpha01234}
              - {NID_DATA: 15, X_VALUE: alpha01234}
              - {NID_DATA: 16, X_VALUE: alpha01234}
              - {NID_DATA: 17, X_VALUE: alpha01234}
              - {NID_DATA: 18, X_VALUE: alpha01234}
              - {NID_DATA: 19, X_VALUE: alpha01234}
              - {NID_DATA: 20, X_VALUE: alpha01234}
runs:
  request for other data:
    - run: request again
      with: {wanted: fifteen other data items, labels: VALUE 6 to VALUE 20, fields: "${fifteen fields}"}
  driver enters other data:
    - run: driver enters
      with:
        entries: ${fifteen entries}
        answer: 5b
        trials: >-
          Five items have the keys A, B and C and ten the alphanumeric keyboard, and each value is echoed and shown for
          validation as entered
values:
  fifteen items:
    - {NID_DATA: 6, X_CAPTION: VALUE 6, X_VALUE: A, choices: "${A B C}"}
    - {NID_DATA: 7, X_CAPTION: VALUE 7, X_VALUE: A, choices: "${A B C}"}
    - {NID_DATA: 8, X_CAPTION: VALUE 8, X_VALUE: A, choices: "${A B C}"}
    - {NID_DATA: 9, X_CAPTION: VALUE 9, X_VALUE: A, choices: "${A B C}"}
    - {NID_DATA: 10, X_CAPTION: VALUE 10, X_VALUE: A, choices: "${A B C}"}
    - {NID_DATA: 11, X_CAPTION: VALUE 11, X_VALUE: ""}
    - {NID_DATA: 12, X_CAPTION: VALUE 12, X_VALUE: ""}
    - {NID_DATA: 13, X_CAPTION: VALUE 13, X_VALUE: ""}
    - {NID_DATA: 14, X_CAPTION: VALUE 14, X_VALUE: ""}
    - {NID_DATA: 15, X_CAPTION: VALUE 15, X_VALUE: ""}
    - {NID_DATA: 16, X_CAPTION: VALUE 16, X_VALUE: ""}
    - {NID_DATA: 17, X_CAPTION: VALUE 17, X_VALUE: ""}
    - {NID_DATA: 18, X_CAPTION: VALUE 18, X_VALUE: ""}
    - {NID_DATA: 19, X_CAPTION: VALUE 19, X_VALUE: ""}
    - {NID_DATA: 20, X_CAPTION: VALUE 20, X_VALUE: ""}
  fifteen fields:
    min_length: 15
    max_length: 15
    contains:
      - {id: 6, label: VALUE 6, value: A}
      - {id: 7, label: VALUE 7, value: A}
      - {id: 8, label: VALUE 8, value: A}
      - {id: 9, label: VALUE 9, value: A}
      - {id: 10, label: VALUE 10, value: A}
      - {id: 11, label: VALUE 11, value: ""}
      - {id: 12, label: VALUE 12, value: ""}
      - {id: 13, label: VALUE 13, value: ""}
      - {id: 14, label: VALUE 14, value: ""}
      - {id: 15, label: VALUE 15, value: ""}
      - {id: 16, label: VALUE 16, value: ""}
      - {id: 17, label: VALUE 17, value: ""}
      - {id: 18, label: VALUE 18, value: ""}
      - {id: 19, label: VALUE 19, value: ""}
      - {id: 20, label: VALUE 20, value: ""}
  fifteen entries:
    - {id: 6, keyboard: dedicated, choices: [A, B, C], value: C}
    - {id: 7, keyboard: dedicated, choices: [A, B, C], value: B}
    - {id: 8, keyboard: dedicated, choices: [A, B, C], value: A}
    - {id: 9, keyboard: dedicated, choices: [A, B, C], value: C}
    - {id: 10, keyboard: dedicated, choices: [A, B, C], value: B}
    - {id: 11, keyboard: alphanumeric, value: alpha01234}
    - {id: 12, keyboard: alphanumeric, value: alpha01234}
    - {id: 13, keyboard: alphanumeric, value: alpha01234}
    - {id: 14, keyboard: alphanumeric, value: alpha01234}
    - {id: 15, keyboard: alphanumeric, value: alpha01234}
    - {id: 16, keyboard: alphanumeric, value: alpha01234}
    - {id: 17, keyboard: alphanumeric, value: alpha01234}
    - {id: 18, keyboard: alphanumeric, value: alpha01234}
    - {id: 19, keyboard: alphanumeric, value: alpha01234}
    - {id: 20, keyboard: alphanumeric, value: alpha01234}
