format: 1
id: 3a.8
title: Isolating the lost STM releases the emergency brake
purpose: >-
  After a transition without announcement, STM X disconnects finally, and the on-board must apply the emergency brake.
  Once X is isolated, it must release the brake and delete the message that X is not available.
origin: unisig
identity: "003"
source: SUBSET-074-2-3 3.1.0, test case 3a.8, page 64
include: [shared.yaml]
onboard:
  requirements:
    - SUBSET-035 4.1.1.4
    - SUBSET-035 10.3.2.2 (H16)
    - SUBSET-035 10.3.2.4 (H16)
    - SUBSET-035 10.3.2.6
    - SUBSET-035 10.3.3.4
    - SUBSET-035 10.3.3.6 e
    - SUBSET-035 10.3.3.8
    - SUBSET-035 10.14.1.1
  margins:
    - {length: 5s - Ts22, why: the message of step 3 must be shown before the STM is isolated}
  notes:
    - ${note on the level request}
    - ${note on the lost STM}
    - ${note on the order}
  start:
    stms: {X: {state: CS}}
    mode: FS
    level: L1
    speed: 36
    signals: {emergency_brake: false}
  steps:
    - step: 1
      text: The train passes the border to level NTC X
      do: [balises: border]
      expect:
        - {message: DA order, time: T1, text: The on-board orders STM X to DA, clause: SUBSET-035 10.3.2.4 (A9)}
        - ${SN reported}
    - step: 1a
      text: The driver acknowledges the level
      at: T1
      do: [press: ack]
    - step: 2
      text: STM X disconnects finally
      at: T1 + 3s
      do: [{disconnect: control, final: true}]
      expect:
        - signal: emergency_brake
          becomes: true
          until: Tisolated
          text: The on-board applies the emergency brake
          clause: SUBSET-035 10.3.3.4
        - signal: dmi_texts
          becomes: {contains: [text: "${X.name} failed"]}
          within: Ts23
          until: Tack
          text: The DMI shows "${X.name} failed"
          clause: SUBSET-035 10.14.1.1
    - step: 3
      text: The driver acknowledges the failure
      at: T1 + 10s
      name: Tack
      do: [press: ack]
      expect:
        - signal: dmi_texts
          shows: {contains: [text: "${X.name} is not available"]}
          within: Ts22
          until: Tisolated
          text: The DMI shows "${X.name} is not available"
          clause: SUBSET-035 10.3.3.8
    - step: 4
      text: STM X is isolated
      at: max(T1 + 15s, Tack + 5s)
      name: Tisolated
      do: [{signal: isolation, value: ["${X}"]}]
      expect:
        - signal: emergency_brake
          becomes: false
          within: Ts18
          until: END
          text: The on-board releases the emergency brake
          clause: SUBSET-035 10.3.3.6 e
        - signal: dmi_texts
          becomes: {without: {text: "${X.name} is not available"}}
          until: END
          text: The message that ${X.name} is not available is deleted
          clause: SUBSET-035 10.3.3.8
  end:
    mode: SN
    level: NTC ${X}
    signals: {train_data: unchanged}
    bench: {STM X: FA by its final disconnection, Direction controller: forward, Cab: A, NTC isolation: X}
