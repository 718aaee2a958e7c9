format: 1
id: P.bus.3
title: A second wrong CRC ends the connection finally
origin: project
source: STM Bench's own case, written from SUBSET-057 3.1.0 and SUBSET-056 3.0.0. It is not UNISIG's
include: [shared.yaml]
purpose: >-
  The period in which a bad telegram counts as a second one depends on the hardware, and may be far too short to try. So
  the last step is judged only if the device is declared with long_error_period. The connection must be back 4 s after
  the first. The standard sets no time, so the reaction has 5 s.
onboard:
  requirements: [SUBSET-057 5.2.5.7.3, SUBSET-057 5.2.5.8.4]
  applies: {bus: true}
  provokes: [sll-crc]
  start:
    stms: {X: {state: CS}}
  steps:
    - step: 1
      text: STM X sends an Idle with a wrong CRC
      name: T1
      do: [spoil: crc]
      expect:
        - disconnects: control
          final: false
          reason: [6]
          text: "It disconnects, not finally"
          clause: SUBSET-057 5.2.5.7.3
    - step: 2
      text: STM X connects again
      do: [connect: control, send: opening in CS]
      expect:
        - {message: version, text: The on-board takes the connection, clause: SUBSET-057 5.2.5.4}
    - step: 3
      text: STM X sends another Idle with a wrong CRC
      at: T1 + 4s
      do: [spoil: crc]
      expect:
        - disconnects: control
          final: true
          reason: [7]
          option: long_error_period
          text: "It disconnects finally"
          clause: SUBSET-057 5.2.5.8.4
stm:
  requirements: [SUBSET-057 5.2.5.7.3, SUBSET-057 5.2.5.8.4]
  applies: {bus: true}
  provokes: [sll-crc]
  start:
    stms: {X: {state: CS}}
  steps:
    - step: 1
      text: The on-board sends an Idle with a wrong CRC
      name: T1
      do: [spoil: crc]
      expect:
        - disconnects: control
          final: false
          reason: [6]
          text: "It disconnects, not finally"
          clause: SUBSET-057 5.2.5.7.3
    - step: 2
      text: The on-board sends another, on the connection that the STM has opened again
      at: T1 + 4s
      do: [spoil: crc]
      expect:
        - disconnects: control
          final: true
          reason: [7]
          option: long_error_period
          text: "It disconnects finally"
          clause: SUBSET-057 5.2.5.8.4
