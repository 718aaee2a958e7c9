format: 1
id: P.dmi.2
title: The push and the release of an STM's button are reported
origin: project
source: STM Bench's own case, written from SUBSET-035 3.2.0. It is not UNISIG's
include: [shared.yaml]
purpose: The two events of a button must reach the STM apart. The standard sets no time, so each output has 5 s.
messages:
  button:
    packets:
      - STM-15: {NID_STMSTATE: DA}
      - STM-32: {buttons: [{NID_BUTTON: 7, NID_BUTPOS: 3, NID_ICON: 0, M_BUT_ATTRIB: 513, X_CAPTION: Release}]}
  push: {packets: [STM-34: {events: [{NID_BUTTON: 7, Q_BUTTON: push}]}]}
  release: {packets: [STM-34: {events: [{NID_BUTTON: 7, Q_BUTTON: release}]}]}
onboard:
  requirements: [SUBSET-035 13.4.4.2, SUBSET-035 13.4.4.3]
  start:
    stms: {X: {state: DA, connections: [dmi]}}
    mode: SN
    level: NTC ${X}
  steps:
    - step: 1
      text: STM X asks for button 7
      do: [send: button]
      expect:
        - signal: dmi_buttons
          becomes: [{id: 7, position: 3, caption: Release}]
          text: The DMI shows the button "Release"
          clause: SUBSET-035 13.4.4.1
    - step: 2
      text: The driver pushes the button and holds it
      do: [{signal: driver, value: {press: "stm:7"}}]
      expect:
        - {message: push, text: STM X is told of the push, clause: SUBSET-035 13.4.4.3}
    - step: 3
      text: The driver lets go
      do: [{signal: driver, value: {release: "stm:7"}}]
      expect:
        - {message: release, text: STM X is told of the release, clause: SUBSET-035 13.4.4.3}
