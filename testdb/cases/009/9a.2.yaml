format: 1
id: 9a.2
title: The on-board tells the driver that an STM which is not active has failed, and does not brake
purpose: >-
  An STM in PO, CO, DE, CS or HS reports FA. The on-board must tell the driver, and must not brake.
origin: unisig
identity: "009"
source: SUBSET-074-2-9 3.1.0, test case 9a.2, page 13
include: [shared-3.1.0.yaml]
notes:
  - where: Starting conditions
    printed: Select a suitable mode, level and cab.
    reading: FS in level 1, with cab A.
  - where: Starting conditions
    printed: The brakes and the DMI are not relevant.
    reading: >-
      No brake may be commanded and no message about the STM shown, or the steps could not tell what they cause.
  - where: Step 1, DMI
    printed: A message about the failed STM is displayed.
    reading: It stays until the driver acknowledges it (DMI 3.6.0, 15.1.1.4.1).
onboard:
  requirements:
    - SUBSET-035 10.3.2.2 (PO, CO, DE, CS, HS to FA)
    - SUBSET-035 10.3.2.4 (A17)
    - SUBSET-035 10.14.1.1
  variants:
    - ${each state that is not active}
  start:
    stms: {X: "${start}"}
    mode: FS
    level: L1
    signals: ${nothing amiss}
  steps:
    - step: 1
      text: STM X reports FA
      do:
        - send: report of FA
      expect:
        - signal: dmi_texts
          becomes: ${failed}
          within: Ts0
          until: END
          text: The DMI shows "${X.name} failed"
          clause: SUBSET-035 10.14.1.1
        - signal: brake
          stays: false
          for: 5s
          text: The on-board commands no brake
          clause: SUBSET-035 10.3.3.4
  end:
    stms: {X: FA}
    mode: unchanged
    level: unchanged
    bench: {Cab and NTC isolation: unchanged}
