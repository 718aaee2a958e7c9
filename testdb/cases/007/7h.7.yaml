format: 1
id: 7h.7
title: Preliminary requests in Non Leading
purpose: >-
  A non-leading engine enters and leaves the level of STM X. The on-board must hold back the buttons, indicators, text
  and sound that X asked for in Hot Standby until it reports DA, and remove them at the border to level 1. X has DMI
  configuration 7a.8.
origin: unisig
identity: "007"
source: SUBSET-074-2-7-h 3.0.0, test case 7h.7 (7h.4.0.1.1.0)
include: [shared-objects.yaml]
notes:
  - ${note on the short text message}
  - ${note on the last report}
  - where: Configuration 7a.8
    printed: It has sounds, and is allowed only in this case, which has no supervision information.
    reading: >-
      The project's 7a.8 has no ETCS speed dial and a sound 1 of 20 s. The table does not say when the dial goes, and
      SUBSET-035 13.2.1.7 speaks of SN only, so just its return is judged.
  - where: Step 10
    printed: The driver is asked to acknowledge the level transition.
    reading: No acknowledgement may be asked for in NL (SUBSET-026 5.10.4.1.1).
balises:
  B3:
    - header: ${header}
      packets:
        - ${order to level 1}
    - header: ${header}
messages:
  D1U:  # For the unified service, which a copy of this case may use.
    packets:
      - STM-15: {NID_STMSTATE: HS}
      - ${request for red buttons}
      - ${request for red indicators}
      - ${text request in HS}
      - STM-46: {sounds: [{NID_SOUND: 1, Q_SOUND: once, segments: "${scale}"}]}
  D1C:
    packets:
      - STM-15: {NID_STMSTATE: HS}
      - ${request for red buttons}
      - ${request for red indicators}
      - ${text request in HS}
      - STM-46: {sounds: [{NID_SOUND: 1, Q_SOUND: once, segments: []}]}
  E2:
    packets:
      - STM-5: {M_LEVEL: NTC, NID_NTC: "${X}", M_MODESTM: NL}
      - STM-14: {NID_STMSTATEORDER: DA}
  S2: ${DA report}
  D4: ${text request in DA}
  D5U: ${continuous scale}
  D5C: ${continuous configured sound}
  E3:
    packets:
      - STM-5: {M_LEVEL: L1, M_MODESTM: NL}
      - STM-14: {NID_STMSTATEORDER: U-CS}
values:
  objects: two buttons, three indicators, a text and a single sound
  sound until: Tplay
onboard:
  requirements:
    - SUBSET-035 5.3.1.1 (preliminary DMI access in NL)
    - SUBSET-035 13.2.1.1
    - SUBSET-035 13.2.1.2
    - SUBSET-035 13.2.1.5
  start:
    stms:
      X: {state: CS, connections: [dmi], dmi: 7a.8}
    mode: NL
    level: L1
    speed: 20
    signals: ${no objects}
  steps:
    - run: announcement  # steps 1 and 2
    - {run: preliminary requests, with: {at: T1 + 13s, colours at: T1 + 18s}}  # steps 3 and 4
    - step: 5
      text: The train passes the border to level NTC X
      at: T0 + 23s
      name: Tntc
      do:
        - balises: B2
      expect:
        - message: E2
          time: T2
          text: The on-board reports level NTC X, still in NL, and orders STM X to DA
          clause: SUBSET-035 10.3.2.4 (A9), 10.5.1.1
    - step: 6
      text: STM X reports DA in time
      at: T2 + 3s
      name: Tda
      do:
        - send: S2
      expect:
        - ${text from HS shown}
        - ${green buttons shown}
        - ${green indicators shown}
        - ${sound played once}
    - {run: capitals, with: {at: T2 + 8s}}  # step 7
    - {run: other text, with: {at: T2 + 13s, send: D4}}  # step 8
    - {run: continuous sound, with: {at: T2 + 18s, send: "D5${service}"}}  # step 9
    - step: 10
      text: The train passes the border to level 1
      at: T2 + 23s
      name: Tend
      do:
        - balises: B3
      expect:
        - signal: dmi_status
          never: {acknowledge: level}
          for: 5s
          text: The driver is not asked to acknowledge the level
          clause: SUBSET-026 5.10.4.1.1
        - message: E3
          text: The on-board reports level 1, still in NL, and orders STM X to CS
          clause: SUBSET-035 10.3.2.4 (B4a), 10.5.1.1
        - ${buttons removed}
        - ${indicators removed}
        - ${text removed}
        - ${sound stopped}
        - ${ETCS layout back}
    - {run: reports CS, with: {step: 10a}}
  end:
    stms: {X: CS}
    connections: {X: {dmi: unchanged}}
    mode: NL
    level: L1
    bench: ${moving train}
