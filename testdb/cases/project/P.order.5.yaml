format: 1
id: P.order.5
title: DE waits for valid train data
origin: project
source: STM Bench's own case, written from SUBSET-035 3.2.0. It is not UNISIG's
include: [shared.yaml]
purpose: >-
  An STM requests DE before the train data are validated. The order must come after that, and the standard sets no time
  for it, so it has 5 s.
messages:
  request for DE: {packets: [STM-15: {NID_STMSTATE: CO}, STM-13: {NID_STMSTATEREQUEST: DE}]}
  order to DE: {packets: [STM-14: {NID_STMSTATEORDER: DE}]}
onboard:
  requirements: [SUBSET-035 10.3.2.4]
  start:
    stms: {X: {state: CO, needs_data: true}}
    train_data: invalid
  steps:
    - step: 1
      text: STM X requests DE
      do: [send: request for DE]
      expect:
        - {no_message: order to DE, text: The on-board does not order DE, clause: SUBSET-035 10.3.2.4 (A3)}
    - step: 2
      text: The driver validates the train data, and STM X repeats its request
      do: [driver: validate_train_data, send: request for DE]
      expect:
        - {message: order to DE, text: The on-board orders STM X to DE, clause: SUBSET-035 10.3.2.4 (A3)}
