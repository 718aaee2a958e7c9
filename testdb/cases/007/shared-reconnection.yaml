# The cases 7h.8 and 7h.9, in which the STM leaves its DMI connection twice: at Tlost and at Tend.
format: 1
include: [shared-approach.yaml]
notes:
  - ${note on the short text message}
  - where: Starting conditions
    printed: One of the modes FS, LS, SR, OS and UN.
    reading: It is FS.
  - where: Steps 9 and 15
    printed: The STM connects again and sends message S2, its state report.
    reading: >-
      A new connection starts with STM-1 and the state report in one message, which the on-board must answer with its
      version before any request is sent (SUBSET-035 7.1.2.1, 7.1.2.2).
  - where: Starting and end conditions
    printed: The emergency brake command of the BIU is Release.
    reading: The STM commands no brake, and the on-board's emergency brake must be released at the start and at the end.
messages:
  S2 with version:
    via: dmi
    packets:
      - STM-1: {N_VERMAJOR: 4, N_VERMINOR: 0}
      - STM-15: {NID_STMSTATE: DA}
  version:
    via: dmi
    packets:
      - STM-1: {N_VERMAJOR: 4}
  D7U:
    packets:
      - STM-15: {NID_STMSTATE: DA}
      - ${request for red buttons}
      - ${request for red indicators}
      - &text {STM-38: {NID_XMESSAGE: 100, M_XATTRIBUTE: "${black on red}", Q_ACK: 0, X_TEXT: "${new text}"}}
      - ${supervision at 40}
      - STM-46: {sounds: [{NID_SOUND: 1, Q_SOUND: once, segments: "${scale}"}]}
  D7C:
    packets:
      - STM-15: {NID_STMSTATE: DA}
      - ${request for red buttons}
      - ${request for red indicators}
      - *text
      - ${supervision at 40}
      - STM-46: {sounds: [{NID_SOUND: 1, Q_SOUND: once, segments: []}]}
runs:
  new request:
    - step: 16
      text: STM X asks for ${objects}
      at: ${at}
      name: Tnew
      do:
        - send: D7${service}
      expect:
        - signal: dmi_texts
          becomes:
            contains: [{text: "${new text}", group: 2, colour: black, background: red, flash: none, acknowledge: false}]
            without: {text: {one_of: ["${text from HS}", "${text from DA}"]}}
          for: 5s
          text: The text "${new text}" is shown in group 2, black on red, and no earlier one
          clause: SUBSET-035 13.4.2.1
        - signal: dmi_buttons
          becomes:
            max_length: 2
            each: &red {colour: black, background: red, flash: none, icon: ""}
            contains:
              - {id: 1, position: 1, rect: "${button 1}", caption: but1}
              - {id: 2, position: 2, rect: "${button 2}", caption: but2}
          for: 5s
          text: The buttons but1 and but2 are shown at positions 1 and 2, black on red
          clause: SUBSET-035 13.4.4.1
        - signal: dmi_indicators
          becomes:
            max_length: 3
            each: *red
            contains:
              - {id: 1, position: 1, rect: "${indicator 1}", caption: ind1}
              - {id: 2, position: 2, rect: "${indicator 2}", caption: ind2}
              - {id: 3, position: 3, rect: "${indicator 3}", caption: ind3}
          for: 5s
          text: The indicators ind1 to ind3 are shown at positions 1 to 3, black on red
          clause: SUBSET-035 13.4.3.2
        - signal: dmi_supervision
          becomes: ${gauges at 40}
          for: 5s
          text: The dial shows a permitted speed of 40 km/h and an intervention speed of 50 km/h
          clause: SUBSET-035 13.4.6.4
        - signal: dmi_sounds
          becomes: ${single sound}
          for: 5s
          text: ${sound name} is played once
          clause: SUBSET-035 13.4.5.1
values:
  mode: FS
  text until: Tlost
  captions until: Tlost
  speeds until: Tlost
  sound until: Tlost
  layout until: END
  version answered:
    message: version
    time: ${answered}
    text: The DMI Function answers with its version
    clause: SUBSET-035 7.1.2.2
  # What is on show when the connection is lost must stay, up to the instant `kept until`.
  buttons kept: &kept
    signal: dmi_buttons
    unchanged: []
    until: ${kept until}
    text: The STM's buttons are still shown
    clause: SUBSET-035 13.2.1.3
  indicators kept: {<<: *kept, signal: dmi_indicators, text: The STM's indicators are still shown}
  supervision kept: {<<: *kept, signal: dmi_supervision, text: The STM's supervision information is still shown}
  text kept:
    signal: dmi_texts
    stays: {contains: [{text: "${text}"}]}
    until: ${kept until}
    text: The text "${text}" is still shown
    clause: SUBSET-035 13.2.1.3
  sound kept: {<<: *kept, signal: dmi_sounds, text: The STM's sound goes on}
  still active:
    stms: {X: DA}
    connections: {X: {dmi: unchanged}}
    mode: SN
    level: NTC ${X}
    signals: {emergency_brake: false}
    bench: {Cab status and NTC isolation: unchanged}
