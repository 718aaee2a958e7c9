format: 1
id: 9d.1
title: An STM that is not active fails when it misses a change of adhesion
purpose: >-
  An STM in PO, CO, DE, CS or HS has disconnected, not finally. The driver then changes the adhesion factor, which the
  on-board cannot pass on. It must take the STM to have failed and tell the driver, and must not brake.
origin: unisig
identity: "009"
source: SUBSET-074-2-9 3.1.0, test case 9d.1, page 39
include: [shared-3.1.0.yaml]
notes:
  - where: Starting conditions
    printed: Select a suitable mode, level and cab.
    reading: FS in level 1, with cab A.
  - where: Starting conditions
    printed: The brakes and the DMI are not relevant.
    reading: >-
      No brake may be commanded and no message about the STM shown, or the steps could not tell what they cause.
  - where: Starting conditions
    printed: Nothing about National Values.
    reading: >-
      By default the driver may not change the adhesion factor (SUBSET-026 A.3.2). So a step 0 gives National Values
      that allow it, and the table's T0 is called Tlost. A real on-board keeps those values.
  - where: Step 2, DMI
    printed: A message about the failed STM is displayed.
    reading: It stays until the driver acknowledges it (DMI 3.6.0, 15.1.1.4.1).
  - where: Step 2, TIU
    printed: No brake, with the limit T2 + 5s.
    reading: No brake from the driver's input until 5 s after the message.
  - where: End conditions
    printed: The STM is in FA.
    reading: >-
      The on-board cannot order an STM that is disconnected. Its message to the driver shows that it takes the STM to
      be in FA.
onboard:
  requirements:
    - SUBSET-035 10.3.2.2 (PO, CO, DE, CS, HS to FA)
    - SUBSET-035 10.3.2.4 (P16)
    - SUBSET-035 10.14.1.1
  variants:
    - ${each state that is not active}
  start:
    stms: {X: "${start}"}
    mode: FS
    level: L1
    signals: ${nothing amiss}
  steps:
    - step: 0
      text: A balise group lets the driver change the adhesion factor
      do:
        - balises: adhesion allowed
    - step: 1
      text: STM X disconnects, not finally
      name: Tlost
      at: T0 + 5s
      do:
        - disconnect: control
    - step: 2
      text: The driver selects slippery rail
      name: T1
      at: Tlost + 5s
      do:
        - press: "adhesion:slippery"
      expect:
        - signal: dmi_texts
          becomes: ${failed}
          within: Ts3
          until: END
          time: T2
          text: The DMI shows "${X.name} failed"
          clause: SUBSET-035 10.14.1.1
        - signal: brake
          stays: false
          until: T2 + 5s
          text: The on-board commands no brake
          clause: SUBSET-035 10.3.3.4
  end:
    mode: unchanged
    level: unchanged
    signals: {dmi_texts: "${failed}"}
    bench: {Cab and NTC isolation: unchanged}
