format: 1
id: 7h.8
title: The DMI connection is lost for 4 s
purpose: >-
  Twice the active STM X closes its DMI connection and opens it again 4 s later. The on-board must keep its objects
  for 2 s, then remove them, and afterwards show only what X asks for anew.
origin: unisig
identity: "007"
source: SUBSET-074-2-7-h 3.0.0, test case 7h.8 (7h.2.0.1.3.0)
include: [shared-reconnection.yaml]
notes:
  - where: Steps 8 and 14
    printed: The display is kept for 2 s.
    reading: >-
      Any change in the first 1.9 s fails. The removal is timed against the full 2 s, where the uncertainty of the link
      is allowed for.
  - where: Steps 15 and 16
    printed: At T2 + 41s nothing is shown, and a new request is sent.
    reading: Step 15 is judged for 5 s, as step 9 is. The request follows at T2 + 46s.
runs:
  disconnects:
    - text: STM X closes its DMI connection, not finally
      at: ${at}
      name: ${name}
      do:
        - disconnect: dmi
      expect:
        - ${buttons kept}
        - ${indicators kept}
        - ${supervision kept}
        - ${text kept}
        - ${sound kept}
        - ${buttons removed}
        - ${indicators removed}
        - ${supervision removed}
        - ${text removed}
        - ${sound stopped}
  reconnects:
    - text: STM X opens its DMI connection again after 4 s and reports DA
      at: ${at}
      name: ${name}
      do:
        - connect: dmi
        - send: S2 with version
      expect:
        - ${version answered}
        - {signal: dmi_buttons, stays: [], until: "${buttons}", text: No button of the STM is shown, clause: "${why}"}
        - signal: dmi_indicators
          stays: []
          until: ${buttons}
          text: No indicator of the STM is shown
          clause: ${why}
        - signal: dmi_supervision
          stays: {absent: true}
          until: ${speeds}
          text: No supervision information of the STM is shown
          clause: ${why}
        - signal: dmi_texts
          stays: {without: "${text of the STM}"}
          until: ${texts}
          text: No text message of the STM is shown
          clause: ${why}
        - {signal: dmi_sounds, stays: [], until: "${sounds}", text: No sound of the STM is played, clause: "${why}"}
values:
  kept until: ${name} + 1.9s
  removal not before: 2s
  removal limit: 2s + Ts11
  removal clause: SUBSET-035 13.2.1.3
  why: SUBSET-035 13.2.1.3
onboard:
  requirements:
    - SUBSET-035 5.3.1.1 (preliminary DMI access in FS, LS, SR, OS and UN)
    - SUBSET-035 13.2.1.1
    - SUBSET-035 13.2.1.2
    - SUBSET-035 13.2.1.3
    - SUBSET-035 13.2.1.5
  variants: ["${configurations}"]
  margins:
    - {length: 2s - Ts11, why: The objects must be gone before the STM connects again.}
  start: ${approach}
  steps:
    - run: steps 1 to 6
    - run: reports DA  # step 7
    - {run: disconnects, with: {at: T2 + 8s, name: Tlost, text: "${text from HS}", until: Tback}}  # step 8
    - run: reconnects  # step 9
      with:
        {at: T2 + 12s, name: Tback, answered: Tversion, buttons: Tcaptions, speeds: Tgauges, texts: Ttext, sounds: Tplay}
    - {run: capitals, with: {at: "max(T2 + 17s, Tversion)"}}  # step 10
    - {run: higher speeds, with: {at: T2 + 22s}}  # step 11
    - {run: other text, with: {at: T2 + 27s, send: D5}}  # step 12
    - {run: continuous sound, with: {at: T2 + 32s, send: "D6${service}"}}  # step 13
    - {run: disconnects, with: {at: T2 + 37s, name: Tend, text: "${text from DA}", until: Tback2}}  # step 14
    - run: reconnects  # step 15
      with: {at: T2 + 41s, name: Tback2, answered: Tversion2, buttons: Tnew, speeds: Tnew, texts: Tnew, sounds: Tnew}
    - {run: new request, with: {at: "max(T2 + 46s, Tversion2)"}}  # step 16
  end: ${still active}
