format: 1
id: 1a.6
title: Closing the desk sends the STM from HS back to CS
purpose: >-
  The driver chooses level NTC X, which is not in the look-up table, and closes the desk once STM X is in HS. The
  on-board must order it to CS unconditionally.
origin: unisig
identity: "001"
source: SUBSET-074-2-1 3.1.0, test case 1a.6, page 51
include: [shared.yaml]
onboard:
  requirements:
    - SUBSET-035 10.1.1.1
    - SUBSET-035 10.1.1.2
    - SUBSET-035 10.1.1.3
    - SUBSET-035 10.2.1.1
    - SUBSET-035 10.2.1.2 c
    - SUBSET-035 10.3.2.2 (CS to HS, HS to CS)
    - SUBSET-035 10.3.2.4 (B6, H4a)
    - SUBSET-035 10.3.2.6
    - SUBSET-035 10.3.2.7
    - SUBSET-035 10.5.1.1 a
  notes:
    - ${note on the level list}
    - where: Message 2
      printed: The mode is SN.
      reading: It is SB throughout.
  start:
    stms: {X: {state: CS}}
  steps:
    - step: 1
      text: The driver selects level NTC X
      do: [press: "level:NTC ${X}"]
      expect:
        - ${list closed}
        - {message: SB in level NTC, within: Ts3, text: The on-board reports the level, clause: SUBSET-035 10.5.1.1 a}
    - step: 2
      text: No other STM is in HS
      expect:
        - message: HS order
          within: Ts6
          time: T1
          text: The on-board orders STM X to HS
          clause: SUBSET-035 10.3.2.4 (B6)
    - {step: 3, text: STM X reports HS, at: T1 + 2s, do: [send: HS report]}
    - step: 4
      text: The driver closes the desk
      at: T1 + 8s
      do: [{signal: cab, value: none}]
      expect:
        - message: CS order
          within: Ts16
          time: T2
          text: The on-board orders STM X to CS
          clause: SUBSET-035 10.3.2.4 (H4a), 10.3.2.7
    - step: 5
      text: STM X reports CS
      at: T2 + 2s
      do: [send: CS report]
      expect:
        - ${no FA order}
  end:
    stms: {X: CS}
    mode: SB
    level: NTC ${X}
    bench: {Train state: standstill, Desk: closed, NTC isolation: not isolated}
