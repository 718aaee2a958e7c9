# The request in one packet for five items with the keyboard A, B, C (4e at start-up, 4f in a mission), and its answer.
format: 1
include: [shared-entry.yaml]
notes:
  - where: Messages 4e and 4f
    printed: L_CAPTION has 5 bits and L_VALUE has 8.
    reading: They have 6 and 5 bits (SUBSET-058 7.2.17). Each message has 88 bytes.
  - where: Messages 4e and 4f
    printed: In 4e the second L_VALUE is 3, but one character follows. 4f has no Q_FOLLOWING.
    reading: Lengths are computed. Q_FOLLOWING is 0.
  - where: Message 5a
    printed: Five items in a fixed order, each as it was entered.
    reading: >-
      Any order passes, as SUBSET-058 prescribes none. The last choice on each keyboard is fixed, not random, so that
      runs repeat. It differs in a second round, whose message is named 5a again, so that earlier values do not pass.
messages:
  4e:
    packets:
      - STM-15: {NID_STMSTATE: DE}
      - STM-179: {Q_FOLLOWING: 0, items: "${five items}"}
  4f:
    packets:
      - STM-15: {NID_STMSTATE: "${state}"}
      - STM-179: {Q_FOLLOWING: 0, items: "${five items}"}
  5a:
    packets:
      - STM-180:
          items:
            min_length: 5
            max_length: 5
            contains:
              - {NID_DATA: 1, X_VALUE: B}
              - {NID_DATA: 2, X_VALUE: C}
              - {NID_DATA: 3, X_VALUE: A}
              - {NID_DATA: 4, X_VALUE: B}
              - {NID_DATA: 5, X_VALUE: C}
  5a again:
    packets:
      - STM-180:
          items:
            min_length: 5
            max_length: 5
            contains:
              - {NID_DATA: 1, X_VALUE: C}
              - {NID_DATA: 2, X_VALUE: A}
              - {NID_DATA: 3, X_VALUE: B}
              - {NID_DATA: 4, X_VALUE: C}
              - {NID_DATA: 5, X_VALUE: A}
values:
  five items:
    - {NID_DATA: 1, X_CAPTION: VALUE 1, X_VALUE: A, choices: "${A B C}"}
    - {NID_DATA: 2, X_CAPTION: VALUE 2, X_VALUE: A, choices: "${A B C}"}
    - {NID_DATA: 3, X_CAPTION: VALUE 3, X_VALUE: A, choices: "${A B C}"}
    - {NID_DATA: 4, X_CAPTION: VALUE 4, X_VALUE: A, choices: "${A B C}"}
    - {NID_DATA: 5, X_CAPTION: VALUE 5, X_VALUE: A, choices: "${A B C}"}
  fields:
    min_length: 5
    max_length: 5
    contains:
      - {id: 1, label: VALUE 1, value: A}
      - {id: 2, label: VALUE 2, value: A}
      - {id: 3, label: VALUE 3, value: A}
      - {id: 4, label: VALUE 4, value: A}
      - {id: 5, label: VALUE 5, value: A}
  entries:
    - {id: 1, keyboard: dedicated, choices: [A, B, C], value: B}
    - {id: 2, keyboard: dedicated, choices: [A, B, C], value: C}
    - {id: 3, keyboard: dedicated, choices: [A, B, C], value: A}
    - {id: 4, keyboard: dedicated, choices: [A, B, C], value: B}
    - {id: 5, keyboard: dedicated, choices: [A, B, C], value: C}
  second entries:
    - {id: 1, keyboard: dedicated, choices: [A, B, C], value: C}
    - {id: 2, keyboard: dedicated, choices: [A, B, C], value: A}
    - {id: 3, keyboard: dedicated, choices: [A, B, C], value: B}
    - {id: 4, keyboard: dedicated, choices: [A, B, C], value: C}
    - {id: 5, keyboard: dedicated, choices: [A, B, C], value: A}
  trials: Each item has the keys A, B and C and no others, and each choice is echoed and shown for validation
