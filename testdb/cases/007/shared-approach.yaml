# The cases 7h.2, 7h.3, 7h.4, 7h.8 and 7h.9, which start alike and run in both DMI services.
format: 1
include: [shared-objects.yaml]
notes:
  - where: Configuration 7a.5
    printed: It has the ETCS speed dial and sounds.
    reading: The project's 7a.5 has a dial of 140 km/h, moves areas C1, C9 and G13, and has a sound 1 of 20 s.
messages:
  E2: ${SN and DA order}
  S2: ${DA report}
runs:
  steps 1 to 6:
    - run: announcement  # steps 1 and 2
    - {run: preliminary requests, with: {at: T1 + 13s, colours at: T1 + 18s}}  # steps 3 and 4
    - step: 5
      text: The train passes the border to level NTC X
      at: T0 + 23s
      name: Tntc
      do:
        - balises: B2
      expect:
        - ${asked to acknowledge level NTC X}
        - message: E2
          time: T2
          text: The on-board reports SN in level NTC X and orders STM X to DA
          clause: SUBSET-035 10.3.2.4 (A9), 10.5.1.1
        - ${STM layout shown}
    - {run: driver acknowledges the level, with: {at: T0 + 26s}}  # step 6
  text deleted, not hidden:
    - step: ${step}
      text: The driver acknowledges the failure
      at: Tend + 5s
      do:
        - press: ack
      expect:
        - signal: dmi_texts
          stays: {without: "${text of the STM}"}
          for: 5s
          text: No text message of the STM comes to light
          clause: ${clause}
values:
  modes:
    - {name: mode FS, values: {mode: FS}}
    - {name: mode LS, values: {mode: LS}}
    - {name: mode SR, values: {mode: SR}}
    - {name: mode OS, values: {mode: OS}}
    - {name: mode UN, values: {mode: UN, level: L0}}
  level: L1
  configurations:
    - name: configuration 7a.1
      values:
        configuration: 7a.1
        service: U
        sound name: A rising scale of eight tones, 10 s each,
        tones:
          [[256, 10000], [288, 10000], [320, 10000], [352, 10000], [384, 10000], [448, 10000], [480, 10000], [512, 10000]]
        # Areas F8, F9 and B3 to B5 (SUBSET-058 8.1.63, 8.1.70). A device need not spell them out.
        button 1: {one_of: [{absent: true}, [580, 365, 60, 50]]}
        button 2: {one_of: [{absent: true}, [580, 415, 60, 50]]}
        indicator 1: {one_of: [{absent: true}, [140, 271, 36, 36]]}
        indicator 2: {one_of: [{absent: true}, [176, 271, 36, 36]]}
        indicator 3: {one_of: [{absent: true}, [212, 271, 36, 36]]}
        STM layout shown:
          signal: dmi_layout
          unchanged: [dial, moved]
          until: ${layout until}
          text: ${kept}, as the unified service has none of its own
          clause: SUBSET-035 13.4.1.10
    - name: configuration 7a.5
      values:
        configuration: 7a.5
        layout: {dial: 140, moved: {C1: [340, 250], C9: [410, 262], G13: [510, 250]}}
        layout text: The speed dial ends at 140 km/h, and areas C1, C9 and G13 have moved
  approach:
    stms:
      X: {state: CS, connections: [dmi], dmi: "${configuration}"}
    mode: ${mode}
    level: ${level}
    speed: 20
    signals: ${no objects}
  requirements:
    - SUBSET-035 5.3.1.1 (preliminary DMI access in FS, LS, SR, OS and UN)
    - SUBSET-035 13.2.1.1
    - SUBSET-035 13.2.1.2
    - SUBSET-035 13.2.1.5
  note on UN:
    where: Starting conditions
    printed: Level 1, for mode UN too.
    reading: UN is a mode of level 0, so that variant starts there.

  # 7h.3 and 7h.4
  note on the hidden text:
    where: The added last step
    printed: The driver does not acknowledge the failure.
    reading: That request hides all other texts. So the driver clears the view, to show that the STM's text is deleted.
  failure shown:
    signal: dmi_texts
    becomes: {contains: [{text: "${X.name} failed", acknowledge: true}]}
    for: 5s
    text: The DMI shows "${X.name} failed" until the driver acknowledges it
    clause: SUBSET-035 10.14.1.1
  brake applied:
    signal: emergency_brake
    becomes: true
    for: 5s
    text: The on-board applies the emergency brake
    clause: SUBSET-035 10.3.3.4
  failed in level NTC:
    stms: {X: FA}
    mode: SN
    level: NTC ${X}
    bench: {Cab status and NTC isolation: unchanged}
