format: 1
id: 10b.3
title: >-
  Data entry in a mission: the driver skips it
purpose: >-
  The driver closes the selection window without entering data. The on-board must send STOP. An STM must take that STOP
  and keep its state.
origin: unisig
identity: "010"
source: SUBSET-074-2-10 3.1.0, test case 10b.3, page 103
include: [shared-mission.yaml, shared-4e-4f.yaml, shared-stm.yaml]
onboard:
  requirements:
    - SUBSET-035 10.4.1.7
    - SUBSET-035 10.7.3.1
    - SUBSET-035 10.7.4.1
    - SUBSET-035 10.7.4.2
    - SUBSET-035 10.7.4.3 d
    - SUBSET-035 10.7.4.9 a
  variants: ${each state}
  start: ${mission with data}
  steps:
    - {run: train data, with: {time: T1}}
    - {run: request, with: {step: 2, at: T1 + 8s, send: 4f}}
    - {run: driver skips, with: {step: 3, at: T1 + 8s + Ts2}}
  end: ${all unchanged}
stm:
  requirements:
    - SUBSET-035 9.3.1.4 b
    - SUBSET-035 10.7.4.5 a
  applies: {needs_data: true}
  notes:
    - ${state reports}
    - ${still connected}
  variants: ${each state}
  start: ${STM in mission}
  steps:
    - step: 1
      text: The on-board sends the START flag and the train data
      do:
        - send: 3
      expect:
        - message: 4h
          within: 10s
          text: The STM requests ${legal data}
          clause: SUBSET-035 10.7.4.5 a, 15.2.1.1, 15.2.1.4
        - ${every message has a state report}
    - {run: STM takes STOP, with: {step: 2, at: T0 + 10s}}
  end: ${STM unchanged}
