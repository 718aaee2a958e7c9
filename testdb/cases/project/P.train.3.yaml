format: 1
id: P.train.3
title: The TIU Function reports its inputs on connection and on change
origin: project
source: STM Bench's own case, written from SUBSET-035 3.2.0. It is not UNISIG's
include: [shared.yaml]
purpose: >-
  An STM in any state must learn which commands the train has, and the status of traction, direction and cab. The
  standard sets no time, so each output has 5 s.
messages:
  configuration: {packets: [STM-141: {}]}
  ready: {packets: [STM-139: {M_TITR_STATUS: "on", M_TICAB_STATUS: A}]}
  traction off: {packets: [STM-139: {M_TITR_STATUS: "off", M_TICAB_STATUS: A}]}
  cab closed: {packets: [STM-139: {M_TITR_STATUS: "off", M_TICAB_STATUS: none}]}
  backward: {packets: [STM-139: {M_TITR_STATUS: "on", M_TIDIR_STATUS: {one_of: [backward, unavailable]}}]}
  forward: {packets: [STM-139: {M_TIDIR_STATUS: {one_of: [forward, unavailable]}, M_TICAB_STATUS: A}]}
onboard:
  requirements: [SUBSET-035 5.2.4.4, SUBSET-035 11.1.1.1, SUBSET-035 11.1.1.1.1]
  start:
    stms: {X: {state: CS}}
    inputs: {traction: true, direction: forward}
  steps:
    - step: 1
      text: STM X connects to the TIU Function
      do: [connect: tiu, {send: opening in CS, via: tiu}]
      expect:
        - {message: version, via: tiu, text: The TIU Function answers with its version, clause: SUBSET-035 7.1.2.2}
        - {message: configuration, text: It tells which commands exist, clause: SUBSET-035 11.1.1.1.1}
        - {message: ready, text: It reports traction on and cab A, clause: SUBSET-035 11.1.1.1 b}
    - step: 2
      text: The traction power goes off
      do: [{signal: traction, value: false}]
      expect:
        - {message: traction off, text: The on-board reports traction off, clause: SUBSET-035 11.1.1.1 a}
    - step: 3
      text: The driver closes the cab
      do: [{signal: cab, value: none}]
      expect:
        - {message: cab closed, text: The on-board reports that no cab is active, clause: SUBSET-035 11.1.1.1 a}
    - step: 4
      text: The driver opens cab A again
      do: [{signal: cab, value: A}]
      expect:
        - {message: forward, text: "The on-board reports cab A and forward, if it can", clause: SUBSET-035 11.1.1.1 a}
    - step: 5
      text: The direction controller is set to backward, and the traction power comes back
      do: [{signal: direction, value: backward}, {signal: traction, value: true}]
      expect:
        - {message: backward, text: "It reports traction on and backward, if it can", clause: SUBSET-035 11.1.1.1 a}
