format: 1
id: P.state.8
title: An STM in FA sends nothing but its state
origin: project
source: STM Bench's own case, written from SUBSET-035 3.2.0. It is not UNISIG's
include: [shared.yaml]
purpose: >-
  The STM first shows that it commands the brake. Once it has reported FA, it must send no command, request or DMI
  object, whatever the national system calls for. The standard sets no time, so that is watched for 5 s.
messages:
  brake command: {packets: [STM-128: {}]}
  train command: {packets: [STM-129: {}, STM-130: {}]}
  request: {packets: [STM-6: {}, STM-13: {}, STM-18: {}, STM-21: {}, STM-181: {}]}
  DMI object: {packets: [STM-32: {}, STM-35: {}, STM-38: {}, STM-39: {}, STM-43: {}, STM-46: {}]}
  apply: {packets: [STM-15: {NID_STMSTATE: DA}, STM-128: {M_BIEB_CMD: apply}]}
stm:
  requirements: [SUBSET-035 8.8.1.2]
  start:
    stms: {X: {state: DA, connections: [biu]}}
    mode: SN
    level: NTC ${X}
  steps:
    - step: 1
      text: The national system calls for the emergency brake
      do: [{signal: national, value: {action: emergency_brake}}]
      expect:
        - {message: apply, text: The STM commands the emergency brake, clause: SUBSET-035 5.2.5.1}
    - step: 2
      text: The on-board orders the STM to FA
      do: [send: order to FA]
      expect:
        - {message: report of FA, within: 10s, time: T1, text: The STM reports FA, clause: SUBSET-035 9.2.1.2 (16)}
    - step: 3
      text: The STM is in FA
      at: T1
      expect:
        - {no_message: brake command, text: It sends no brake command, clause: SUBSET-035 8.8.1.2}
        - {no_message: train command, text: It sends no train command, clause: SUBSET-035 8.8.1.2}
        - {no_message: request, text: It asks nothing of STM Control, clause: SUBSET-035 8.8.1.2}
        - {no_message: DMI object, text: It sends no DMI object, clause: SUBSET-035 8.8.1.2}
    - step: 4
      text: The call for the brake ends
      do: [{signal: national, value: {action: emergency_brake, on: false}}]
      expect:
        - {no_message: brake command, text: The STM does not release the brake, clause: SUBSET-035 8.8.1.2}
  end: {stms: {X: FA}, clause: SUBSET-035 9.2.1.1}
