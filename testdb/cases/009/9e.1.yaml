format: 1
id: 9e.1
title: The on-board brakes when the active STM disconnects, and fails it when it misses a change of adhesion
purpose: >-
  The STM in DA disconnects, not finally. The on-board must apply the emergency brake and tell the driver. When the
  driver then changes the adhesion factor, it must take the STM to have failed.
origin: unisig
identity: "009"
source: SUBSET-074-2-9 3.1.0, test case 9e.1, page 43
include: [shared-3.1.0.yaml]
notes:
  - where: Starting conditions
    printed: The brakes and the DMI are not relevant.
    reading: >-
      No brake may be commanded and no message about the STM shown, or the steps could not tell what they cause.
  - where: Starting conditions
    printed: Nothing about National Values.
    reading: >-
      By default the driver may not change the adhesion factor (SUBSET-026 A.3.2). So a step 0 gives National Values
      that allow it, and the table's T0 is called Tlost. A real on-board keeps those values.
  - where: Step 1, TIU
    printed: The on-board applies the brake.
    reading: >-
      It is the emergency brake, which stays applied until a condition for its release holds (SUBSET-035 10.3.3.4,
      10.3.3.6).
  - where: Step 2, DMI
    printed: A message about the failed STM is displayed.
    reading: It stays until the driver acknowledges it (DMI 3.6.0, 15.1.1.4.1).
  - where: End conditions
    printed: The STM is in FA.
    reading: >-
      The on-board cannot order an STM that is disconnected. Its message to the driver shows that it takes the STM to
      be in FA.
onboard:
  requirements:
    - SUBSET-035 4.1.1.4
    - SUBSET-035 10.3.2.2 (DA to FA)
    - SUBSET-035 10.3.2.4 (P16)
    - SUBSET-035 10.3.3.4
    - SUBSET-035 10.3.3.8
    - SUBSET-035 10.14.1.1
  start:
    stms: {X: {state: DA}}
    mode: SN
    level: NTC ${X}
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
      expect:
        - signal: emergency_brake
          becomes: true
          within: 5s
          until: END
          text: The on-board applies the emergency brake and keeps it applied
          clause: SUBSET-035 10.3.3.4
        - signal: dmi_texts
          becomes: ${not available}
          within: Ts2
          until: T1
          text: The DMI shows "${X.name} is not available"
          clause: SUBSET-035 10.3.3.8
    - step: 2
      text: The driver selects slippery rail
      name: T1
      at: Tlost + 1s + max(5s, Ts2)
      do:
        - press: "adhesion:slippery"
      expect:
        - signal: dmi_texts
          becomes: ${failed}
          within: Ts3
          until: END
          text: The DMI shows "${X.name} failed"
          clause: SUBSET-035 10.14.1.1
  end:
    mode: unchanged
    level: unchanged
    signals: {dmi_texts: "${failed}"}
    bench: {Cab and NTC isolation: unchanged}
