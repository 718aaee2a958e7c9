format: 1
id: P.state.1
title: A step outside the state table leads to FA
origin: project
source: STM Bench's own case, written from SUBSET-035 3.2.0. It is not UNISIG's
include: [shared.yaml]
purpose: >-
  An on-board must order FA after a request or a report that the table does not allow, within 5 s as the standard sets
  no time. An STM must go to FA after such an order, and has the 10 s of any state report.
messages:
  request for DE: {packets: [STM-15: {NID_STMSTATE: PO}, STM-13: {NID_STMSTATEREQUEST: DE}]}
  order to DE: {packets: [STM-14: {NID_STMSTATEORDER: DE}]}
onboard:
  requirements: [SUBSET-035 10.3.2.4, SUBSET-035 10.14.1.1]
  provokes: [state-request, state-transition]
  variants:
    - - {name: request for DE in PO, values: {state: PO, wrong: request for DE, condition: A16}}
      - {name: report of DA in CS, values: {state: CS, wrong: report of DA, condition: B16}}
  start:
    stms: {X: {state: "${state}"}}
  steps:
    - step: 1
      text: STM X sends a ${wrong} while in ${state}
      do: [send: "${wrong}"]
      expect:
        - {message: order to FA, text: The on-board orders STM X to FA, clause: "SUBSET-035 10.3.2.4 (${condition})"}
        - ${failure shown}
  end: {stms: {X: FA}, clause: SUBSET-035 10.3.2.3}
stm:
  requirements: [SUBSET-035 9.2.1.1, SUBSET-035 9.3.1.2]
  provokes: [order-not-allowed]
  variants:
    - - {name: order to DA in PO, values: {state: PO, wrong: order to DA, mode: SB}}
      - {name: order to DE in CS, values: {state: CS, wrong: order to DE, mode: SB}}
      - {name: order to CO in HS, values: {state: HS, wrong: order to CO, mode: FS}}
  start:
    stms: {X: {state: "${state}"}}
    mode: ${mode}
  steps:
    - step: 1
      text: The on-board sends an ${wrong} while the STM is in ${state}
      do: [send: "${wrong}"]
      expect:
        - {message: report of FA, within: 10s, text: The STM reports FA, clause: SUBSET-035 9.3.1.2}
  end: {stms: {X: FA}, clause: SUBSET-035 9.3.1.2}
