format: 1
id: P.test.1
title: A test procedure goes from request through permission to its end
origin: project
source: STM Bench's own case, written from SUBSET-035 3.2.0. It is not UNISIG's
include: [shared.yaml]
purpose: >-
  The on-board must permit a test when that is suitable, which is taken to be so in SB at standstill. The STM must wait
  for the permission and report the end. The standard sets no time, so an answer has 5 s, and the test itself 120 s.
messages:
  request: {packets: [STM-15: {NID_STMSTATE: CS}, STM-21: {NID_TEST: 1}]}
  any request: {packets: [STM-15: {NID_STMSTATE: CS}, STM-21: {}]}
  permission: {packets: [STM-22: {}]}
  passed: {packets: [STM-15: {NID_STMSTATE: CS}, STM-23: {M_TESTOK: passed, X_TEXT: Test passed}]}
  any end: {packets: [STM-15: {NID_STMSTATE: CS}, STM-23: {}]}
onboard:
  requirements: [SUBSET-035 10.9.1.1, SUBSET-035 10.9.1.2]
  applies: {test_procedure: true}
  start:
    stms: {X: {state: CS}}
  steps:
    - step: 1
      text: STM X asks for permission for test 1
      do: [send: request]
      expect:
        - {message: permission, text: The on-board permits it, clause: SUBSET-035 10.9.1.2}
    - step: 2
      text: STM X reports that the test has passed
      do: [send: passed]
      expect:
        - {no_message: order to FA, text: The on-board does not fail STM X, clause: SUBSET-035 10.3.2.4}
stm:
  requirements: [SUBSET-035 10.9.1.1, SUBSET-035 10.9.1.3]
  applies: {test_procedure: true, test_in_cs: true}
  start:
    stms: {X: {state: CS}}
  steps:
    - step: 1
      text: The national system calls for a test
      do: [{signal: national, value: {action: test}}]
      expect:
        - {message: any request, text: The STM asks for permission, clause: SUBSET-035 10.9.1.1}
        - {no_message: any end, text: The STM reports no end before it has that, clause: SUBSET-035 10.9.1.3}
    - step: 2
      text: The on-board permits the test
      do: [send: permission]
      expect:
        - {message: any end, within: 120s, text: The STM reports the end of the test, clause: SUBSET-035 10.9.1.3}
