format: 1
id: P.bus.1
title: A quiet connection stays open
origin: project
source: STM Bench's own case, written from SUBSET-057 3.1.0 and SUBSET-056 3.0.0. It is not UNISIG's
include: [shared.yaml]
purpose: >-
  For longer than the period of the drift check, only Idle and the multicasts cross. The bench's layers check each
  telegram of the device, and a message must then still get its answer, with a good time stamp. The standard sets no
  time, so the answer has 5 s, and a state report 10 s.
messages:
  request for DE: {packets: [STM-15: {NID_STMSTATE: CS}, STM-13: {NID_STMSTATEREQUEST: DE}]}
onboard:
  requirements: [SUBSET-057 5.1.2.1, SUBSET-057 5.1.3, SUBSET-057 5.2.6, SUBSET-056 5.4.1.1, SUBSET-056 7.3.1.2]
  applies: {bus: true}
  provokes: [state-request, packet-state]
  start:
    stms: {X: {state: CS}}
  steps:
    - step: 1
      text: No message is sent for 35 s
      expect:
        - {no_disconnect: control, for: 35s, text: The connection stays open, clause: SUBSET-057 5.2.6}
        - {route: control, text: It runs between the right addresses, clause: SUBSET-035 6.4.1.1}
    - step: 2
      text: STM X requests DE, which it may not in CS
      do: [send: request for DE]
      expect:
        - {message: order to FA, text: The on-board answers, clause: SUBSET-035 10.3.2.4}
stm:
  requirements: [SUBSET-057 5.1.2.1, SUBSET-057 5.1.3, SUBSET-057 5.2.6, SUBSET-056 5.4.1.1]
  applies: {bus: true}
  start:
    stms: {X: {state: CS}}
  steps:
    - step: 1
      text: No message is sent for 35 s
      expect:
        - {no_disconnect: control, for: 35s, text: The connection stays open, clause: SUBSET-057 5.2.6}
        - {route: control, text: It runs between the right addresses, clause: SUBSET-035 6.4.1.1}
    - step: 2
      text: The on-board orders HS
      do: [send: order to HS]
      expect:
        - {message: report of HS, within: 10s, text: The STM answers, clause: SUBSET-035 9.2.1.2}
