format: 1
id: 1a.1
title: The STM goes from CS to DA when its level is chosen in NL
purpose: >-
  The driver chooses Non-Leading and then level NTC X, which is not in the look-up table. The on-board must order STM
  X straight to DA, accept a report after 4 s, and show its objects.
origin: unisig
identity: "001"
source: SUBSET-074-2-1 3.1.0, test case 1a.1, page 10
include: [shared.yaml]
onboard:
  requirements:
    - SUBSET-035 10.1.1.1
    - SUBSET-035 10.1.1.2
    - SUBSET-035 10.1.1.3
    - SUBSET-035 10.2.1.1
    - SUBSET-035 10.2.1.2 c
    - SUBSET-035 10.3.2.2 (CS to DA)
    - SUBSET-035 10.3.2.4 (A9)
    - SUBSET-035 10.3.2.6
  notes:
    - ${note on the level list}
  start:
    stms: {X: {state: CS}}
    inputs: {non_leading: true}
  steps:
    - step: 1
      text: The driver selects Non-Leading
      do: [press: non_leading]
      expect:
        - {message: NL in level 1, within: Ts4, text: The on-board reports NL, clause: SUBSET-035 10.5.1.1 a}
    - step: 2
      text: The driver selects level NTC X
      at: T0 + 3s
      do: [press: "level:NTC ${X}"]
      expect:
        - ${list closed in 5 s}
        - {message: NL in level NTC, within: Ts3, text: The on-board reports the level, clause: SUBSET-035 10.5.1.1 a}
        - message: DA order
          within: Ts3
          time: T1
          text: It orders STM X to DA
          clause: SUBSET-035 10.3.2.4 (A9)
    - {step: 3, text: STM X reports DA late but in time, at: T1 + 4s, do: [send: DA report]}
    - step: 4
      text: STM X opens its DMI connection
      at: T1 + 4.5s
      do: [connect: dmi, send: DMI opening]
      expect:
        - ${DMI accepted}
    - step: 5
      text: STM X asks for two buttons and three indicators
      at: max(T1 + 5s, Taccepted)
      do: [send: objects]
      expect:
        - ${buttons shown}
        - ${indicators shown}
  end:
    stms: {X: DA}
    connections: {X: {dmi: open}}
    mode: NL
    level: NTC ${X}
    bench: {Train state: standstill, Other DMI channels: not established, NTC isolation: not isolated}
stm:
  requirements:
    - SUBSET-035 9.2.1.1 (CS to DA)
    - SUBSET-035 9.2.1.2 (9)
    - SUBSET-035 9.3.1.4 c
  start:
    stms: {X: {state: CS}}
  steps:
    - step: 1
      text: The on-board reports NL in the STM's level and orders it to DA
      do: [send: NL and DA order]
      expect:
        - ${DA reported}
  end:
    stms: {X: DA}
    connections: {X: {dmi2: closed, dmi3: closed, dmi4: closed}}
    mode: NL
    level: NTC ${X}
