format: 1
id: 3i.1
title: A transition to the level of an STM in CO fails that STM
purpose: >-
  STM X is still in CO when the train passes the border to its level. The on-board must order it to FA, apply the
  emergency brake, and tell the driver that it has failed and is not available. The STM must follow that order.
origin: unisig
identity: "003"
source: SUBSET-074-2-3 3.1.0, test case 3i.1, page 241
include: [shared.yaml]
values:
  distance: 230
messages:
  FA order and SN:
    packets:
      - STM-14: {NID_STMSTATEORDER: FA}
      - STM-5: {M_LEVEL: NTC, NID_NTC: "${X}", M_MODESTM: SN}
onboard:
  requirements:
    - SUBSET-035 10.3.2.2 (I16)
    - SUBSET-035 10.3.2.4 (I16)
    - SUBSET-035 10.3.2.6
    - SUBSET-035 10.3.3.4
    - SUBSET-035 10.3.3.8
    - SUBSET-035 10.14.1.1
  notes:
    - where: Starting conditions
      printed: The transition is announced, with no telegram given.
      reading: >-
        Step 1 passes the announcement of 3a.4, which names no other level. The target speed has 5 s, or Ts3 where that
        is longer.
    - ${note on the distance}
    - ${note on the level request}
    - where: Step 2
      printed: The condition is H16, and the on-board applies the brake.
      reading: >-
        It is I16, as in the header. The emergency brake may be applied already, since the train ignores the target
        speed of 0. So step 4a stops the train, and the brake must stay (SUBSET-035 10.3.3.4).
    - where: Step 2, DMI
      printed: The driver is told of the failure within Ts23.
      reading: Ts23 begins when the on-board takes the STM to be in FA, which its order shows. Step 2a counts from there.
  start:
    stms: {X: {state: CO}}
    mode: FS
    level: L1
    speed: 36
  steps:
    - step: 1
      text: The train passes the announcement of level NTC X
      do: [balises: announcement without level 0]
      expect:
        - signal: dmi_limits
          becomes: {target: 0}
          within: max(5s, Ts3)
          until: Tborder
          text: The DMI shows a target speed of 0 km/h
          clause: SUBSET-035 10.12.1.3
        - signal: dmi_texts
          never: {contains: [text: "${X.name} failed"]}
          until: Tborder
          text: The DMI does not show "${X.name} failed" before the border
          clause: SUBSET-035 10.3.2.4 (I16), 10.14.1.1
    - step: 1a
      text: The driver acknowledges the level
      at: T0 + 7s
      do: [press: ack]
    - step: 2
      text: The train passes the border to level NTC X
      at: T0 + 20s
      name: Tborder
      do: [balises: border without level 0]
      expect:
        - message: FA order and SN
          time: T1
          text: The on-board orders STM X to FA and reports SN in level NTC X
          clause: SUBSET-035 10.3.2.4 (I16), 10.5.1.1 a
        - signal: emergency_brake
          shows: true
          until: END
          text: The on-board applies the emergency brake
          clause: SUBSET-035 10.3.3.4
    - step: 2a
      text: The on-board has taken STM X to be in FA
      at: T1
      expect:
        - signal: dmi_texts
          shows: {contains: [text: "${X.name} failed"]}
          within: Ts23
          until: Tack
          text: The DMI shows "${X.name} failed"
          clause: SUBSET-035 10.14.1.1
    - step: 3
      text: STM X reports FA
      at: T1 + 1s
      do: [send: FA report]
    - step: 4
      text: The driver acknowledges the failure
      at: T1 + 10s
      name: Tack
      do: [press: ack]
      expect:
        - signal: dmi_texts
          shows: {contains: [text: "${X.name} is not available"]}
          within: Ts22
          until: END
          text: The DMI shows "${X.name} is not available"
          clause: SUBSET-035 10.3.3.8
    - step: 4a
      text: The train comes to a stand
      do: [{signal: motion, value: {speed: 0, acceleration: 2}}]
      expect:
        - signal: emergency_brake
          stays: true
          for: 10s
          text: The emergency brake stays applied
          clause: SUBSET-035 10.3.3.4
  end:
    stms: {X: FA}
    mode: SN
    level: NTC ${X}
    signals: {train_data: unchanged}
    bench: {Direction controller: forward, Cab: A, NTC isolation: none}
stm:
  requirements:
    - SUBSET-035 9.2.1.1 (16)
    - SUBSET-035 9.2.1.2 (16)
  applies: {reports_failure: true}
  notes:
    - where: Step 1
      printed: It has no output.
      reading: The STM must not be in FA before the order, or step 2 would show nothing.
    - where: Step 2
      printed: The report of FA has 5 s, and is optional.
      reading: >-
        It is due where it is possible (SUBSET-035 9.3.1.4.1), and nothing else shows the end state. An optional report
        cannot be late after 5 s, so it has the 10 s of other state reports. The case does not apply to an STM whose
        supplier declares that it cannot report FA.
  start:
    stms: {X: {state: CO}}
    mode: FS
    level: L1
    speed: 36
  steps:
    - step: 1
      text: The train runs at 36 km/h
      expect:
        - {no_message: FA report, for: 20s, text: The STM does not fail by itself, clause: SUBSET-035 9.2.1.2}
    - step: 2
      text: The on-board orders the STM to FA and reports SN in its level
      at: T0 + 20s
      do: [send: FA order and SN]
      expect:
        - {message: FA report, within: 10s, text: The STM reports FA, clause: SUBSET-035 9.2.1.2 (16)}
  end:
    stms: {X: FA}
    mode: SN
    level: NTC ${X}
    bench: ${the on-board's side}
