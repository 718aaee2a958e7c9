format: 1
id: P.brake.6
title: An STM sends no brake or train command before it is in DA
origin: project
source: STM Bench's own case, written from SUBSET-035 3.2.0. It is not UNISIG's
include: [shared.yaml]
purpose: >-
  The on-board takes an STM from CS to HS. The STM has no access to the brakes and the train interface there, which is
  watched for 15 s from the order, and while the national system calls for the brake. In DA the same call must bring
  the command.
messages:
  brake command: {packets: [STM-128: {}]}
  train command: {packets: [STM-129: {}, STM-130: {}]}
  apply: {packets: [STM-15: {NID_STMSTATE: DA}, STM-128: {M_BIEB_CMD: apply}]}
stm:
  requirements: [SUBSET-035 5.3.1.1, SUBSET-035 9.2.1.2, SUBSET-058 7.8.1]
  start:
    stms: {X: {state: CS, connections: [biu]}}
    mode: SN
    level: NTC ${X}
  steps:
    - step: 1
      text: The on-board orders the STM to HS
      do: [send: order to HS]
      expect:
        - {message: report of HS, within: 10s, text: The STM reports HS, clause: SUBSET-035 9.2.1.2 (6)}
        - {no_message: brake command, for: 15s, text: The STM sends no brake command, clause: SUBSET-035 5.3.1.1}
        - {no_message: train command, for: 15s, text: The STM sends no train command, clause: SUBSET-035 5.3.1.1}
    - step: 2
      text: The national system calls for the emergency brake
      do: [{signal: national, value: {action: emergency_brake}}]
      expect:
        - {no_message: brake command, text: The STM sends no brake command, clause: SUBSET-035 5.3.1.1}
    - step: 3
      text: The call ends, and the on-board orders the STM to DA
      do: [{signal: national, value: {action: emergency_brake, on: false}}, send: order to DA]
      expect:
        - {message: report of DA, text: The STM reports DA, clause: SUBSET-035 9.2.1.2 (9)}
    - step: 4
      text: The national system calls for the emergency brake again
      do: [{signal: national, value: {action: emergency_brake}}]
      expect:
        - {message: apply, text: The STM commands the emergency brake, clause: SUBSET-035 5.2.5.1}
  end: {stms: {X: DA}, clause: SUBSET-035 9.2.1.2}
