format: 1
id: P.dmi.4
title: Preliminary requests are deleted when the STM reports CS
origin: project
source: STM Bench's own case, written from SUBSET-035 3.2.0. It is not UNISIG's
include: [shared.yaml]
purpose: >-
  An STM in HS asks for a text and is then sent back to CS. When it becomes active later, that stale text must not
  appear, though a fresh one does. The standard sets no time, so each output has 5 s.
messages:
  text: {packets: [STM-15: {NID_STMSTATE: HS}, STM-38: {NID_XMESSAGE: 1, Q_ACK: no-ack, X_TEXT: Line clear}]}
  fresh text: {packets: [STM-15: {NID_STMSTATE: DA}, STM-38: {NID_XMESSAGE: 2, Q_ACK: no-ack, X_TEXT: Proceed}]}
balises:
  announcement of level 0:
    - header: {M_MCOUNT: 255}
      packets:
        - Packet 41: {Q_DIR: 1, Q_SCALE: 1, D_LEVELTR: 30000, M_LEVELTR: L0, L_ACKLEVELTR: 0}
    - header: {M_MCOUNT: 255}
onboard:
  requirements: [SUBSET-035 10.3.2.4, SUBSET-035 13.2.1.6]
  start:
    stms: {X: {state: HS, connections: [dmi], automatic: true}}
    mode: FS
  steps:
    - step: 1
      text: STM X sends a text as a preliminary request
      do: [send: text]
      expect:
        - signal: dmi_texts
          never: {contains: [text: Line clear]}
          until: END
          text: The DMI never shows "Line clear"
          clause: SUBSET-035 13.2.1.6
    - step: 2
      text: Level 0 is announced in place of level NTC X, and STM X follows the order
      at: T0 + 5s
      do: [balises: announcement of level 0]
      expect:
        - {message: order to CS, text: The on-board orders STM X to CS, clause: SUBSET-035 10.3.2.4 (J4a)}
    - step: 3
      text: The train passes a border to level NTC X, and STM X follows the order
      do: [balises: border to level NTC X]
      expect:
        - {message: order to DA, text: The on-board orders STM X to DA, clause: SUBSET-035 10.3.2.4 (A9)}
        - {signal: dmi_status, shows: {acknowledge: level}, clause: SUBSET-026 5.10.4.1}
    - step: 4
      text: The driver acknowledges the level
      do: [press: ack]
      expect:
        - {signal: dmi_status, shows: {mode: SN}, for: 5s, text: The mode is SN, clause: "SUBSET-026 4.6.3 [56]"}
    - step: 5
      text: STM X sends another text, which shows that the DMI can display its texts
      do: [send: fresh text]
      expect:
        - signal: dmi_texts
          becomes: {contains: [text: Proceed]}
          text: The DMI shows "Proceed"
          clause: SUBSET-035 13.4.2.1
  end: {stms: {X: DA}, clause: SUBSET-035 10.3.2.4}
