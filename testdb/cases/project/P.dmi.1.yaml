format: 1
id: P.dmi.1
title: The DMI objects move with the active DMI channel
origin: project
source: STM Bench's own case, written from SUBSET-035 3.2.0. It is not UNISIG's
include: [shared.yaml]
purpose: >-
  When channel 2 becomes active, the on-board must say so and delete the STM's objects, and the STM must use the new
  channel only. The standard sets no time, so each output has 5 s, and the STM 10 s to open the channel.
messages:
  text: {packets: [STM-15: {NID_STMSTATE: DA}, STM-38: {NID_XMESSAGE: 1, Q_ACK: no-ack, X_TEXT: Line clear}]}
  any text: {packets: [STM-38: {}]}
  any object: {packets: [STM-32: {}, STM-35: {}, STM-38: {}, STM-43: {}, STM-46: {}]}
  channel 2: {packets: [STM-31: {NID_DMICHANNEL: channel-2}]}
  channel 1: {packets: [STM-31: {NID_DMICHANNEL: channel-1}]}
values:
  text shown:
    signal: dmi_texts
    becomes: {contains: [text: Line clear]}
    for: 6s
    text: The DMI shows "Line clear"
    clause: SUBSET-035 13.4.2.1
onboard:
  requirements: [SUBSET-035 10.1.1.5, SUBSET-035 13.3.1.2, SUBSET-035 13.3.1.4]
  applies: {second_dmi_channel: true}
  start:
    stms: {X: {state: DA, connections: [dmi1, dmi2]}}
    mode: SN
    level: NTC ${X}
    inputs: {dmi_channel: 1}
  steps:
    - step: 1
      text: STM X sends a text on channel 1
      do: [{send: text, via: dmi1}]
      expect: ["${text shown}"]
    - step: 2
      text: Channel 2 becomes active
      do: [{signal: dmi_channel, value: 2}]
      expect:
        - {message: channel 2, text: STM X is told of the channel, clause: SUBSET-035 10.1.1.5 a}
        - signal: dmi_texts
          becomes: {without: {text: Line clear}}
          text: The text is gone
          clause: SUBSET-035 13.3.1.4
    - step: 3
      text: STM X sends the text on channel 2
      do: [{send: text, via: dmi2}]
      expect: ["${text shown}"]
    - step: 4
      text: Channel 1 becomes active again
      do: [{signal: dmi_channel, value: 1}]
      expect:
        - {message: channel 1, text: STM X is told of the channel, clause: SUBSET-035 10.1.1.5 a}
stm:
  requirements: [SUBSET-035 10.1.1.5, SUBSET-035 13.3.1.2]
  start:
    stms: {X: {state: DA, connections: [dmi1]}}
    mode: SN
    level: NTC ${X}
  steps:
    - step: 1
      text: The on-board makes channel 2 the active one
      do: [send: channel 2]
      expect:
        - {no_disconnect: control, for: 10s, text: The STM stays connected, clause: SUBSET-035 8.7.1.1}
    - step: 2
      text: The national system has a text for the driver
      do: [{signal: national, value: {action: text}}]
      expect:
        - {message: any text, via: dmi2, text: The STM sends it on channel 2, clause: SUBSET-035 13.3.1.2}
        - {no_message: any object, via: dmi1, text: It sends no object on channel 1, clause: SUBSET-035 13.3.1.2}
