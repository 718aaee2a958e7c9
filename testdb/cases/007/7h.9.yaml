format: 1
id: 7h.9
title: The DMI connection is lost for 1 s
purpose: >-
  Twice the active STM X closes its DMI connection and opens it again 1 s later. The on-board must keep its objects up
  to the reconnection, remove them then, and afterwards show only what X asks for anew.
origin: unisig
identity: "007"
source: SUBSET-074-2-7-h 3.0.0, test case 7h.9 (7h.2.0.1.4.0)
include: [shared-reconnection.yaml]
notes:
  - where: Steps 8 and 14
    printed: The display is kept for 2 s.
    reading: It is kept until the reconnection after 1 s, which deletes it (SUBSET-035 13.2.1.4).
  - where: Steps 9 and 15
    printed: The objects are removed within Ts12.
    reading: >-
      So it is judged. With a Ts12 of 1 s or more, this cannot tell a removal at the reconnection from one at the end of
      the 2 s time-out.
  - where: Steps 15 and 16
    printed: At T2 + 35s the objects are removed, and a new request is sent.
    reading: >-
      The request follows as soon as the objects are gone and the on-board has sent its version. A time-out that the
      reconnection has not stopped then deletes the new objects, as it would at the printed time.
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
  reconnects:
    - text: STM X opens its DMI connection again after 1 s and reports DA
      at: ${at}
      name: ${name}
      do:
        - connect: dmi
        - send: S2 with version
      expect:
        - ${version answered}
        - &removed
          signal: dmi_buttons
          becomes: []
          within: Ts12
          until: ${buttons}
          text: The STM's buttons are gone
          clause: SUBSET-035 13.2.1.4
        - {<<: *removed, signal: dmi_indicators, text: The STM's indicators are gone}
        - <<: *removed
          signal: dmi_supervision
          becomes: {absent: true}
          until: ${speeds}
          text: The STM's supervision information is gone
        - <<: *removed
          signal: dmi_texts
          becomes: {without: "${text of the STM}"}
          until: ${texts}
          text: The STM's text message is gone
        - {<<: *removed, signal: dmi_sounds, until: "${sounds}", text: The STM's sound has stopped}
onboard:
  requirements:
    - SUBSET-035 5.3.1.1 (preliminary DMI access in FS, LS, SR, OS and UN)
    - SUBSET-035 13.2.1.1
    - SUBSET-035 13.2.1.2
    - SUBSET-035 13.2.1.4
    - SUBSET-035 13.2.1.5
  variants: ["${configurations}"]
  margins:
    - {length: 5s - Ts12, why: The old objects must be gone before the STM asks for new ones.}
  start: ${approach}
  steps:
    - run: steps 1 to 6
    - run: reports DA  # step 7
    - {run: disconnects, with: {at: T2 + 8s, name: Tlost, text: "${text from HS}", kept until: Tback}}  # step 8
    - run: reconnects  # step 9
      with:
        {at: T2 + 9s, name: Tback, answered: Tversion, buttons: Tcaptions, speeds: Tgauges, texts: Ttext, sounds: Tplay}
    - {run: capitals, with: {at: "max(T2 + 14s, Tversion)"}}  # step 10
    - {run: higher speeds, with: {at: T2 + 19s}}  # step 11
    - {run: other text, with: {at: T2 + 24s, send: D5}}  # step 12
    - {run: continuous sound, with: {at: T2 + 29s, send: "D6${service}"}}  # step 13
    - {run: disconnects, with: {at: T2 + 34s, name: Tend, text: "${text from DA}", kept until: Tback2}}  # step 14
    - run: reconnects  # step 15
      with: {at: T2 + 35s, name: Tback2, answered: Tversion2, buttons: Tnew, speeds: Tnew, texts: Tnew, sounds: Tnew}
    - run: new request  # step 16, as soon as step 15 has its outputs
      with:
        at:
  end: ${still active}
