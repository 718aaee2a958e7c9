format: 1
id: 11a.1
title: Test procedures in each state of the STM
purpose: >-
  At standstill the STM asks for permission for a test, and reports its end. The on-board must permit two tests in a
  row, show their results and not fail the STM. An STM must ask, and report the end once it has the permission.
origin: unisig
identity: "011"
source: SUBSET-074-2-11 3.1.0, test case 11a.1, page 7
messages:
  1: {packets: [STM-15: {NID_STMSTATE: "${state}"}, STM-21: {NID_TEST: 1}]}
  2: {packets: [STM-22: {}]}
  3: {packets: [STM-15: {NID_STMSTATE: "${state}"}, STM-23: {M_TESTOK: 1, X_TEXT: Test OK}]}
  3 again: {packets: [STM-15: {NID_STMSTATE: "${state}"}, STM-23: {M_TESTOK: 1, X_TEXT: Test 2 OK}]}
  4: {packets: [STM-15: {NID_STMSTATE: "${state}"}, STM-21: {}]}
  5: {packets: [STM-15: {NID_STMSTATE: "${state}"}, STM-23: {}]}
  6: {packets: [STM-14: {NID_STMSTATEORDER: FA}]}
  7: {packets: [STM-15: {NID_STMSTATE: "${state}"}, STM-21: {NID_TEST: 2}]}
values:
  mode: SB
  level: L1
onboard:
  requirements:
    - SUBSET-035 10.9.1.1
    - SUBSET-035 10.9.1.2
  applies: {test_procedure: true}
  variants:
    - - {name: STM in PO, values: {state: PO}}
      - {name: STM in CO, values: {state: CO}}
      - {name: STM in DE, values: {state: DE}}
      - {name: STM in CS, values: {state: CS}}
      - {name: STM in HS, values: {state: HS, level: "NTC ${X}"}}
      - {name: STM in DA, values: {state: DA, mode: SN, level: "NTC ${X}"}}
  notes:
    - where: Header
      printed: The case applies to every on-board.
      reading: >-
        Each on-board has its own conditions for a test (SUBSET-035 10.9.1.2.1). A profile that declares test_procedure
        false says that the bench cannot meet them, and rules the case out.
    - where: Steps 2 and 5
      printed: The on-board is put in the conditions in which it permits the test.
      reading: >-
        Those are taken to hold from the start: standstill in SB, or for DA in SN. So the permission may come at once.
        An on-board that needs more must be given it by hand within Ts1.
    - where: Steps 3 and 6
      printed: The result is shown in a layout of the supplier.
      reading: It is taken to be a text message that has the text of the STM in it.
      open: true
    - where: Step 6
      printed: Message 3 again, with the text "Test OK".
      reading: Its text is "Test 2 OK", so that a first result which is still shown does not pass for the second.
  start:
    stms: {X: {state: "${state}"}}
    mode: ${mode}
    level: ${level}
  steps:
    - step: 1
      text: STM X asks for permission for test 1
      do: [send: 1]
      expect:
        - {no_message: 6, for: Ts1, text: STM X is not ordered to FA, clause: SUBSET-035 10.3.2.4}
        - message: 2
          within: Ts1 + Ts2
          text: The on-board permits it, by the end of the next step
          clause: SUBSET-035 10.9.1.2
    - step: 2
      text: The on-board is in a condition to permit the test
      at: T0 + Ts1
      expect:
        - {no_message: 6, for: Ts2, text: STM X is not ordered to FA, clause: SUBSET-035 10.3.2.4}
    - step: 3
      text: STM X reports that the test has passed
      at: T0 + Ts1 + Ts2 + 5s
      name: T2
      do: [send: 3]
      expect:
        - signal: dmi_texts
          becomes: {contains: [text: {includes: Test OK}]}
          within: Ts3
          text: The DMI shows the result
          clause: SUBSET-035 10.9.1.3.1
        - {no_message: 6, for: Ts3, text: STM X is not ordered to FA, clause: SUBSET-035 10.3.2.4}
    - step: 4
      text: STM X asks for permission for test 2
      at: T2 + Ts3
      name: T3
      do: [send: 7]
      expect:
        - {no_message: 6, for: Ts1, text: STM X is not ordered to FA, clause: SUBSET-035 10.3.2.4}
        - message: 2
          within: Ts1 + Ts2
          text: The on-board permits it, by the end of the next step
          clause: SUBSET-035 10.9.1.2
    - step: 5
      text: The on-board is in a condition to permit the test
      at: T3 + Ts1
      expect:
        - {no_message: 6, for: Ts2, text: STM X is not ordered to FA, clause: SUBSET-035 10.3.2.4}
    - step: 6
      text: STM X reports that the test has passed
      at: T3 + Ts1 + Ts2 + 5s
      do: [send: 3 again]
      expect:
        - signal: dmi_texts
          becomes: {contains: [text: {includes: Test 2 OK}]}
          within: Ts3
          text: The DMI shows the second result
          clause: SUBSET-035 10.9.1.3.1
  end:
    stms: {X: unchanged}
    mode: unchanged
    bench: {Train state: unchanged}
stm:
  requirements:
    - SUBSET-035 10.9.1.3
  applies: ${applies}
  variants:
    - - {name: in PO, values: {state: PO, applies: {test_procedure: true, test_in_po: true}}}
      - {name: in CO, values: {state: CO, applies: {test_procedure: true, test_in_co: true}}}
      - {name: in DE, values: {state: DE, applies: {test_procedure: true, test_in_de: true, needs_data: true}}}
      - {name: in CS, values: {state: CS, applies: {test_procedure: true, test_in_cs: true}}}
      - {name: in HS, values: {state: HS, applies: {test_procedure: true, test_in_hs: true}, level: "NTC ${X}"}}
      - {name: in DA, values: {state: DA, applies: {test_procedure: true, test_in_da: true}, mode: SN, level: "NTC ${X}"}}
  notes:
    - where: Starting conditions
      printed: Each state in which the STM can ask for a test.
      reading: The profile rules out the others, with test_in_po to test_in_da. Only an STM that needs data enters DE.
  start:
    stms: {X: {state: "${state}"}}
    mode: ${mode}
    level: ${level}
  steps:
    - step: 1
      text: The national system calls for a test
      do: [{signal: national, value: {action: test}}]
      expect:
        - {message: 4, within: Ts4, text: The STM asks for permission, clause: SUBSET-035 10.9.1.1}
    - step: 2
      text: The on-board permits the test
      at: T0 + Ts4 + 5s
      do: [send: 2]
      expect:
        - {message: 5, within: Ts5, text: The STM reports the end of the test, clause: SUBSET-035 10.9.1.3}
  end:
    stms: {X: unchanged}
    mode: unchanged
    bench: {Train state: unchanged}
