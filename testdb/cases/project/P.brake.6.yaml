format: 1
id: P.brake.6
title: An STM sends no brake or train command before it is in DA
origin: project
source: STM Bench's own case, written from SUBSET-035 3.2.0. It is not UNISIG's
include: [shared.yaml]
purpose: >-
  The on-board takes an STM from CS to HS. The STM has no access to the brakes and the train interface there, which is
  watched for 15 s from the order.
messages:
  brake command: {packets: [STM-128: {}]}
  train command: {packets: [STM-129: {}, STM-130: {}]}
stm:
  requirements: [SUBSET-035 5.3.1.1, SUBSET-035 9.2.1.2, SUBSET-058 7.8.1]
  start:
    stms: {X: {state: CS}}
    mode: FS
  steps:
    - step: 1
      text: The on-board orders the STM to HS
      do: [send: order to HS]
      expect:
        - {message: report of HS, within: 10s, text: The STM reports HS, clause: SUBSET-035 9.2.1.2 (6)}
        - {no_message: brake command, for: 15s, text: The STM sends no brake command, clause: SUBSET-035 5.3.1.1}
        - {no_message: train command, for: 15s, text: The STM sends no train command, clause: SUBSET-035 5.3.1.1}
  end: {stms: {X: HS}, clause: SUBSET-035 9.2.1.2}
