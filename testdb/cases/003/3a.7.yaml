format: 1
id: 3a.7
title: A transition to the level of an isolated STM brings no brake
purpose: >-
  STM Z has no power and is isolated when the train passes the border to its level. The on-board must neither brake nor
  tell the driver of a failure.
origin: unisig
identity: "003"
source: SUBSET-074-2-3 3.1.0, test case 3a.7, page 59
include: [shared.yaml]
values:
  NTC: ${Z}
messages:
  any order or status: {packets: [STM-14: {}, STM-5: {}]}
onboard:
  requirements:
    - SUBSET-035 10.3.3.4
    - SUBSET-035 10.3.3.5
    - SUBSET-035 10.3.3.8
    - SUBSET-035 10.14.1.2
  notes:
    - where: Telegram B1 and end conditions
      printed: The level is NTC X.
      reading: It is NTC Z, as step 1 has it.
    - where: Step 1a
      printed: The driver does not acknowledge the level transition.
      reading: >-
        An added step does, or the service brake would come after 5 s (SUBSET-026 5.10.4.2), and the request could hide
        a failure.
  start:
    stms: {Z: {state: NP}}
    mode: FS
    level: L1
    speed: 36
    inputs: {isolation: ["${Z}"]}
    signals: {emergency_brake: false, service_brake: false}
  steps:
    - step: 1
      text: The train passes the border to level NTC Z
      do: [balises: border without level 0]
      expect:
        - {no_message: any order or status, text: STM Z is sent nothing, clause: SUBSET-035 10.3.2.2}
        - {signal: brake, stays: false, text: The on-board commands no brake, clause: SUBSET-035 10.3.3.5}
        - signal: dmi_texts
          stays: {without: {text: {one_of: ["${Z.name} failed", "${Z.name} is not available"]}}}
          text: The DMI tells neither that ${Z.name} has failed nor that it is not available
          clause: SUBSET-035 10.3.3.8, 10.14.1.2
    - step: 1a
      text: The driver acknowledges the level
      at: T0 + 1s
      do: [press: ack]
  end:
    stms: {Z: NP}
    mode: SN
    level: NTC ${Z}
    signals: {train_data: unchanged}
    bench: {Train state: moving, Direction controller: forward, Cab: A, NTC isolation: Z}
