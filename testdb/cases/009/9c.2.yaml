format: 1
id: 9c.2
title: The on-board brakes when the active STM disconnects finally
purpose: >-
  The STM in DA closes its STM Control connection finally. The on-board must take it to have failed, tell the driver
  and apply the emergency brake.
origin: unisig
identity: "009"
source: SUBSET-074-2-9 3.1.0, test case 9c.2, page 35
include: [shared-3.1.0.yaml]
notes:
  - where: Starting conditions
    printed: The brakes and the DMI are not relevant.
    reading: >-
      No brake may be commanded and no message about the STM shown, or the steps could not tell what they cause.
  - where: Step 1, DMI
    printed: A message about the failed STM is displayed.
    reading: It stays until the driver acknowledges it (DMI 3.6.0, 15.1.1.4.1).
  - where: Step 1, TIU
    printed: The on-board applies the brake.
    reading: >-
      It is the emergency brake, which stays applied until a condition for its release holds (SUBSET-035 10.3.3.4,
      10.3.3.6).
  - where: Step 2
    printed: The message that the STM is not available is displayed after the acknowledgement.
    reading: >-
      It must be there within Ts4 of the acknowledgement. A DMI that has room to show it earlier does no wrong.
  - where: End conditions
    printed: The STM is in FA.
    reading: >-
      The on-board cannot order an STM that is disconnected. Its message to the driver shows that it takes the STM to
      be in FA.
onboard:
  requirements:
    - SUBSET-035 4.1.1.4
    - SUBSET-035 10.3.2.2 (DA to FA)
    - SUBSET-035 10.3.2.4 (H16)
    - SUBSET-035 10.3.3.4
    - SUBSET-035 10.3.3.8
    - SUBSET-035 10.14.1.1
  start:
    stms: {X: {state: DA}}
    mode: SN
    level: NTC ${X}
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
          until: T1
          text: The DMI shows "${X.name} failed"
          clause: SUBSET-035 10.14.1.1
        - signal: emergency_brake
          becomes: true
          within: 5s
          until: END
          text: The on-board applies the emergency brake and keeps it applied
          clause: SUBSET-035 10.3.3.4
    - step: 2
      text: The driver acknowledges the failure
      name: T1
      at: T0 + 10s
      do:
        - press: ack
      expect:
        - signal: dmi_texts
          shows: ${not available}
          within: Ts4
          until: END
          text: The DMI shows "${X.name} is not available"
          clause: SUBSET-035 10.3.3.8
  end:
    mode: unchanged
    level: unchanged
    bench: {Cab and NTC isolation: unchanged}
