format: 1
id: P.dmi.3
title: A text is acknowledged, and stays until the STM deletes it
origin: project
source: STM Bench's own case, written from SUBSET-035 3.2.0. It is not UNISIG's
include: [shared.yaml]
purpose: >-
  The acknowledgement must reach the STM with the text's identifier, and must not remove the text. The standard sets no
  time, so each output has 5 s.
messages:
  text: {packets: [STM-15: {NID_STMSTATE: DA}, STM-38: {NID_XMESSAGE: 9, Q_ACK: ack, X_TEXT: Signal at caution}]}
  reply: {packets: [STM-40: {NID_XMESSAGE: 9}]}
  deletion: {packets: [STM-15: {NID_STMSTATE: DA}, STM-39: {NID_XMESSAGE: 9}]}
onboard:
  requirements: [SUBSET-035 13.4.2.1, SUBSET-035 13.4.2.2, SUBSET-035 13.4.2.3]
  start:
    stms: {X: {state: DA, connections: [dmi]}}
    mode: SN
    level: NTC ${X}
  steps:
    - step: 1
      text: STM X sends a text to acknowledge
      do: [send: text]
      expect:
        - signal: dmi_texts
          becomes: {contains: [{text: Signal at caution, acknowledge: true}]}
          for: 6s
          text: The DMI shows "Signal at caution" and asks for its acknowledgement
          clause: SUBSET-035 13.4.2.1
        - {no_message: reply, text: STM X gets no reply yet, clause: SUBSET-035 13.4.2.2}
    - step: 2
      text: The driver acknowledges it
      do: [press: ack]
      expect:
        - {message: reply, text: STM X is told of the acknowledgement, clause: SUBSET-035 13.4.2.2}
        - signal: dmi_texts
          stays: {contains: [text: Signal at caution]}
          text: The text stays
          clause: SUBSET-035 13.4.2.3.1
    - step: 3
      text: STM X deletes the text
      do: [send: deletion]
      expect:
        - signal: dmi_texts
          becomes: {without: {text: Signal at caution}}
          text: The text is gone
          clause: SUBSET-035 13.4.2.3
