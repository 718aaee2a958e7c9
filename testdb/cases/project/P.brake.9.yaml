format: 1
id: P.brake.9
title: The BIU Function gives a new connection its status and parameters
origin: project
source: STM Bench's own case, written from SUBSET-035 3.2.0. It is not UNISIG's
include: [shared.yaml]
purpose: >-
  An STM needs these data to leave CO and to work out its braking curves. The standard sets no time, so each output has
  5 s.
messages:
  status: {packets: [STM-136: {M_BIEB_STATUS: available}]}
  parameters: {packets: [STM-143: {}]}
onboard:
  requirements: [SUBSET-035 7.1.2.2, SUBSET-035 11.1.1.2, SUBSET-035 11.1.1.3]
  start:
    stms: {X: {state: PO}}
  steps:
    - step: 1
      text: STM X connects to the BIU Function
      do: [connect: biu, {send: opening in PO, via: biu}]
      expect:
        - {message: version, via: biu, text: The BIU Function answers with its version, clause: SUBSET-035 7.1.2.2}
        - {message: parameters, text: It sends the brake parameters, clause: SUBSET-035 11.1.1.2}
        - {message: status, text: It reports the emergency brake as available, clause: SUBSET-035 11.1.1.3}
  end: {connections: {X: {biu: open}}, clause: SUBSET-035 7.1.1.1}
