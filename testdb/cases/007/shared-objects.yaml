# The cases 7h.2 to 7h.9: buttons, indicators, supervision information and sounds. Message names are those of 7h.2.
format: 1
include: [shared.yaml]
notes:
  - where: Dial range and moved areas
    printed: If the STM's configuration differs from that of ETCS, the display changes, and later changes back.
    reading: >-
      The unified service must change nothing. A customisable configuration must bring its own range and places. Back
      means as at the first step, whatever range the on-board has for ETCS.
messages:
  D1U:
    packets:
      - STM-15: {NID_STMSTATE: HS}
      - ${request for red buttons}
      - ${request for red indicators}
      - ${text request in HS}
      - ${supervision at 40}
      - STM-46: {sounds: [{NID_SOUND: 1, Q_SOUND: once, segments: "${scale}"}]}
  D1C:
    packets:
      - STM-15: {NID_STMSTATE: HS}
      - ${request for red buttons}
      - ${request for red indicators}
      - ${text request in HS}
      - ${supervision at 40}
      - STM-46: {sounds: [{NID_SOUND: 1, Q_SOUND: once, segments: []}]}
  D2:
    packets:
      - STM-15: {NID_STMSTATE: HS}
      - STM-32:
          buttons:
            - {NID_BUTTON: 1, NID_BUTPOS: 1, NID_ICON: 0, M_BUT_ATTRIB: "${black on green}", X_CAPTION: but1}
            - {NID_BUTTON: 2, NID_BUTPOS: 2, NID_ICON: 0, M_BUT_ATTRIB: "${black on green}", X_CAPTION: but2}
      - STM-35:
          indicators:
            - {NID_INDICATOR: 1, NID_INDPOS: 1, NID_ICON: 0, M_IND_ATTRIB: "${black on green}", X_CAPTION: ind1}
            - {NID_INDICATOR: 2, NID_INDPOS: 2, NID_ICON: 0, M_IND_ATTRIB: "${black on green}", X_CAPTION: ind2}
            - {NID_INDICATOR: 3, NID_INDPOS: 3, NID_ICON: 0, M_IND_ATTRIB: "${black on green}", X_CAPTION: ind3}
  D3:
    packets:
      - STM-15: {NID_STMSTATE: DA}
      - STM-32:
          buttons:
            - {NID_BUTTON: 1, NID_BUTPOS: 1, NID_ICON: 0, M_BUT_ATTRIB: "${black on green}", X_CAPTION: BUT1}
            - {NID_BUTTON: 2, NID_BUTPOS: 2, NID_ICON: 0, M_BUT_ATTRIB: "${black on green}", X_CAPTION: BUT2}
      - STM-35:
          indicators:
            - {NID_INDICATOR: 1, NID_INDPOS: 1, NID_ICON: 0, M_IND_ATTRIB: "${black on green}", X_CAPTION: IND1}
            - {NID_INDICATOR: 2, NID_INDPOS: 2, NID_ICON: 0, M_IND_ATTRIB: "${black on green}", X_CAPTION: IND2}
            - {NID_INDICATOR: 3, NID_INDPOS: 3, NID_ICON: 0, M_IND_ATTRIB: "${black on green}", X_CAPTION: IND3}
  D4:
    packets:
      - STM-15: {NID_STMSTATE: DA}
      - STM-43:
          {Q_SCALE: 1, V_PERMIT: 120, V_TARGET: 0, V_RELEASE: 40, V_INTERV: 130, D_TARGET: 10000,
           M_COLOUR_SP: white, M_COLOUR_PS: grey, Q_DISPLAY_PS: bar-and-hook, M_COLOUR_TS: dark-grey, Q_DISPLAY_TS: none,
           M_COLOUR_RS: dark-grey, Q_DISPLAY_RS: bar-and-digital, M_COLOUR_IS: white, Q_DISPLAY_IS: wide,
           Q_DISPLAY_TD: bar-and-digital}
  D5: ${text request in DA}
  D6U: ${continuous scale}
  D6C: ${continuous configured sound}
runs:
  # Steps count on from the one before, since the tables number these rows differently.
  preliminary requests:
    - text: STM X, in HS, asks for ${objects}
      at: ${at}
      name: Trequest
      do:
        - send: ${first request}
      expect:
        - ${no buttons}
        - ${no indicators}
        - ${no text}
        - ${no supervision}
        - ${no sound}
        - {signal: dmi_layout, unchanged: [dial, moved], until: Tcolours, text: "${kept}", clause: "${hidden clause}"}
    - text: STM X, in HS, asks for a green background of its buttons and indicators
      at: ${colours at}
      name: Tcolours
      do:
        - send: D2
      expect:
        - ${no buttons}
        - ${no indicators}
        - {signal: dmi_layout, unchanged: [dial, moved], until: Tntc, text: "${kept}", clause: "${hidden clause}"}
  reports DA:
    - text: STM X reports DA in time
      at: T2 + 3s
      name: Tda
      do:
        - send: S2
      expect:
        - ${text from HS shown}
        - ${green buttons shown}
        - ${green indicators shown}
        - ${supervision at 40 shown}
        - ${sound played once}
  capitals:
    - text: STM X asks for its buttons and indicators with captions in capitals
      at: ${at}
      name: Tcaptions
      do:
        - send: D3
      expect:
        - signal: dmi_buttons
          becomes: ${buttons in capitals}
          until: Tend
          text: The buttons BUT1 and BUT2 are shown at positions 1 and 2, black on green
          clause: SUBSET-035 13.4.1.4, 13.4.4.1
        - signal: dmi_indicators
          becomes: ${indicators in capitals}
          until: Tend
          text: The indicators IND1 to IND3 are shown at positions 1 to 3, black on green
          clause: SUBSET-035 13.4.1.4, 13.4.3.2
  higher speeds:
    - text: STM X sends new supervision information
      at: ${at}
      name: Tgauges
      do:
        - send: D4
      expect:
        - signal: dmi_supervision
          becomes: ${gauges at 120}
          until: Tend
          text: >-
            The DMI shows a permitted speed of 120 km/h, a release speed of 40 km/h, an intervention speed of 130 km/h
            and a target distance of 10000 m
          clause: SUBSET-035 13.4.6.4
  other text:
    - text: STM X sends another text under the same identifier
      at: ${at}
      name: Ttext
      do:
        - send: ${send}
      expect:
        - ${text from DA shown}
  continuous sound:
    - text: STM X asks for a continuous sound
      at: ${at}
      name: Tplay
      do:
        - send: ${send}
      expect:
        - signal: dmi_sounds
          becomes: {contains: [{id: 1, continuous: true, segments: "${tones}"}]}
          until: Tend
          text: ${sound name} is played over and over
          clause: SUBSET-035 13.4.5.1
  border to level 1:
    - text: The train passes the border to level 1
      at: ${at}
      name: Tend
      do:
        - balises: ${balises}
      expect:
        - ${asked to acknowledge level 1}
        - message: ${order}
          text: The on-board reports FS in level 1 and orders STM X to CS
          clause: SUBSET-035 10.3.2.4 (B4a), 10.5.1.1
        - ${buttons removed}
        - ${indicators removed}
        - ${supervision removed}
        - ${text removed}
        - ${sound stopped}
        - ${ETCS layout back}
values:
  # Packets.
  black on green: 0b1000100000
  request for red buttons:
    STM-32:
      buttons:
        - {NID_BUTTON: 1, NID_BUTPOS: 1, NID_ICON: 0, M_BUT_ATTRIB: "${black on red}", X_CAPTION: but1}
        - {NID_BUTTON: 2, NID_BUTPOS: 2, NID_ICON: 0, M_BUT_ATTRIB: "${black on red}", X_CAPTION: but2}
  request for red indicators:
    STM-35:
      indicators:
        - {NID_INDICATOR: 1, NID_INDPOS: 1, NID_ICON: 0, M_IND_ATTRIB: "${black on red}", X_CAPTION: ind1}
        - {NID_INDICATOR: 2, NID_INDPOS: 2, NID_ICON: 0, M_IND_ATTRIB: "${black on red}", X_CAPTION: ind2}
        - {NID_INDICATOR: 3, NID_INDPOS: 3, NID_ICON: 0, M_IND_ATTRIB: "${black on red}", X_CAPTION: ind3}
  supervision at 40:
    STM-43:
      {Q_SCALE: 1, V_PERMIT: 40, V_TARGET: 0, V_RELEASE: 0, V_INTERV: 50, D_TARGET: 0,
       M_COLOUR_SP: white, M_COLOUR_PS: grey, Q_DISPLAY_PS: bar-and-hook, M_COLOUR_TS: dark-grey, Q_DISPLAY_TS: none,
       M_COLOUR_RS: dark-grey, Q_DISPLAY_RS: none, M_COLOUR_IS: white, Q_DISPLAY_IS: wide, Q_DISPLAY_TD: none}
  scale:
    - {M_FREQ: 8, T_SOUND: 100}
    - {M_FREQ: 9, T_SOUND: 100}
    - {M_FREQ: 10, T_SOUND: 100}
    - {M_FREQ: 11, T_SOUND: 100}
    - {M_FREQ: 12, T_SOUND: 100}
    - {M_FREQ: 14, T_SOUND: 100}
    - {M_FREQ: 15, T_SOUND: 100}
    - {M_FREQ: 16, T_SOUND: 100}
  continuous scale:
    packets:
      - STM-15: {NID_STMSTATE: DA}
      - STM-46: {sounds: [{NID_SOUND: 1, Q_SOUND: continuous, segments: "${scale}"}]}
  continuous configured sound:
    packets:
      - STM-15: {NID_STMSTATE: DA}
      - STM-46: {sounds: [{NID_SOUND: 1, Q_SOUND: continuous, segments: []}]}
  first request: D1${service}
  objects: two buttons, three indicators, a text, supervision information and a single sound

  # The customisable service, in the project's configurations. The variant 7a.1 has other values for these names.
  service: C
  sound name: Sound 1 of the configuration
  tones: {min_length: 0}  # A configured sound is known by its identifier.
  button 1: [338, 317, 118, 46]
  button 2: [458, 317, 118, 46]
  indicator 1: [340, 25, 76, 60]
  indicator 2: [419, 25, 76, 60]
  indicator 3: [498, 25, 76, 60]
  STM layout shown:
    signal: dmi_layout
    shows: ${layout}
    within: ${layout limit}
    until: ${layout until}
    text: ${layout text}
    clause: SUBSET-035 13.5.1.1.7, 13.5.1.1.10

  # What the DMI makes of the requests. The order of buttons and indicators in their lists is free.
  green buttons:
    max_length: 2
    each: &green {colour: black, background: green, flash: none, icon: ""}
    contains:
      - {id: 1, position: 1, rect: "${button 1}", caption: but1}
      - {id: 2, position: 2, rect: "${button 2}", caption: but2}
  green indicators:
    max_length: 3
    each: *green
    contains:
      - {id: 1, position: 1, rect: "${indicator 1}", caption: ind1}
      - {id: 2, position: 2, rect: "${indicator 2}", caption: ind2}
      - {id: 3, position: 3, rect: "${indicator 3}", caption: ind3}
  buttons in capitals:
    max_length: 2
    each: *green
    contains:
      - {id: 1, position: 1, rect: "${button 1}", caption: BUT1}
      - {id: 2, position: 2, rect: "${button 2}", caption: BUT2}
  indicators in capitals:
    max_length: 3
    each: *green
    contains:
      - {id: 1, position: 1, rect: "${indicator 1}", caption: IND1}
      - {id: 2, position: 2, rect: "${indicator 2}", caption: IND2}
      - {id: 3, position: 3, rect: "${indicator 3}", caption: IND3}
  gauges at 40:
    pointer: white
    permitted: {speed: 40, colour: grey, bar: true, hook: true}
    target: {bar: false, hook: false}
    release: {bar: false, digital: false}
    intervention: {speed: 50, colour: white, bar: true, wide: true}
    distance_bar: false
    distance_digital: false
  gauges at 120:
    pointer: white
    permitted: {speed: 120, colour: grey, bar: true, hook: true}
    target: {bar: false, hook: false}
    release: {speed: 40, colour: dark_grey, bar: true, digital: true}
    intervention: {speed: 130, colour: white, bar: true, wide: true}
    distance: 10000
    distance_bar: true
    distance_digital: true

  # Expectations. A run or a case may give other values to these five names.
  captions until: Tcaptions
  speeds until: Tgauges
  sound until: T2 + 22s  # The shortest sound lasts 20 s, and starts at T2 + 3s or later.
  layout until: Tend
  layout limit: Ts3a
  kept: The default window keeps its speed dial and its layout
  no buttons:
    signal: dmi_buttons
    stays: []
    until: ${hidden until}
    text: No button of the STM is shown
    clause: ${hidden clause}
  no indicators:
    signal: dmi_indicators
    stays: []
    until: ${hidden until}
    text: No indicator of the STM is shown
    clause: ${hidden clause}
  no supervision:
    signal: dmi_supervision
    stays: {absent: true}
    until: ${hidden until}
    text: No supervision information of the STM is shown
    clause: ${hidden clause}
  no sound:
    signal: dmi_sounds
    stays: []
    until: ${hidden until}
    text: No sound of the STM is played
    clause: ${hidden clause}
  green buttons shown:
    signal: dmi_buttons
    becomes: ${green buttons}
    until: ${captions until}
    text: The buttons but1 and but2 are shown at positions 1 and 2, black on green
    clause: SUBSET-035 13.2.1.5
  green indicators shown:
    signal: dmi_indicators
    becomes: ${green indicators}
    until: ${captions until}
    text: The indicators ind1 to ind3 are shown at positions 1 to 3, black on green
    clause: SUBSET-035 13.2.1.5
  supervision at 40 shown:
    signal: dmi_supervision
    becomes: ${gauges at 40}
    until: ${speeds until}
    text: The dial shows a permitted speed of 40 km/h and an intervention speed of 50 km/h
    clause: SUBSET-035 13.2.1.5
  single sound: [{id: 1, continuous: false, segments: "${tones}"}]
  sound played once:
    signal: dmi_sounds
    becomes: ${single sound}
    until: ${sound until}
    text: ${sound name} is played once
    clause: SUBSET-035 13.2.1.5
  buttons removed: &removed
    signal: dmi_buttons
    becomes: []
    not_before: ${removal not before}
    within: ${removal limit}
    until: ${until}
    text: The STM's buttons are gone
    clause: ${removal clause}
  indicators removed: {<<: *removed, signal: dmi_indicators, text: The STM's indicators are gone}
  supervision removed:
    {<<: *removed, signal: dmi_supervision, becomes: {absent: true}, text: The STM's supervision information is gone}
  sound stopped: {<<: *removed, signal: dmi_sounds, text: The STM's sound has stopped}
  ETCS layout back:
    signal: dmi_layout
    restores: [dial, moved]
    within: Ts3c
    for: 5s
    text: The speed dial and the ETCS areas are as they were at the start
    clause: SUBSET-035 13.5.1.1.7, 13.5.1.1.10

  # Conditions that several cases have.
  no objects:
    emergency_brake: false
    dmi_texts: {without: "${text of the STM}"}
    dmi_buttons: []
    dmi_indicators: []
    dmi_supervision: {absent: true}
    dmi_sounds: []
  back in level 1:
    stms: {X: CS}
    connections: {X: {dmi: unchanged}}
    mode: FS
    level: L1
    bench: ${moving train}
