format: 1
id: 9c.1
title: An STM that is not active disconnects finally, and the on-board does not brake
purpose: >-
  An STM in PO, CO, DE, CS or HS closes its STM Control connection finally. The on-board must take it to have failed
  and tell the driver, and must not brake.
origin: unisig
identity: "009"
source: SUBSET-074-2-9 3.1.0, test case 9c.1, page 31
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
  - where: End conditions
    printed: The STM is in FA.
    reading: >-
      The on-board cannot order an STM that is disconnected. Its message to the driver shows that it takes the STM to
      be in FA.
onboard:
  requirements:
    - SUBSET-035 10.3.2.2 (PO, CO, DE, CS, HS to FA)
    - SUBSET-035 10.3.2.4 (H16)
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
      text: STM X disconnects finally
      do:
        - {disconnect: control, final: true}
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
    mode: unchanged
    level: unchanged
    signals: {dmi_texts: "${failed}"}
    bench: {Cab and NTC isolation: unchanged}
