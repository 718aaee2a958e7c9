format: 1
id: 5a.1
title: In SL, an announcement brings the next STM to HS
purpose: >-
  Level NTC Y is announced in SL in level NTC X, with no STM in HS. The on-board must order STM Y to HS, and the STM
  must report that state in time.
origin: unisig
identity: "005"
source: SUBSET-074-2-5 3.1.0, test case 5a.1, page 17
include: [shared.yaml]
values:
  mode: SL
onboard:
  requirements:
    - SUBSET-035 10.2.1.2 a
    - SUBSET-035 10.3.2.2 (CS to HS)
    - SUBSET-035 10.3.2.4 (A6)
    - SUBSET-035 10.3.2.6
  notes:
    - ${note on the old STM}
  start:
    stms: {X: {state: DA}, Y: {state: CS}}
    mode: SL
    level: NTC ${X}
    speed: 36
    cab: none
    inputs: {direction: neutral}
    look_up: {"${Y}": [Y]}
  steps:
    - step: 1
      text: The train passes the announcement of level NTC Y
      do: [balises: announcement]
      expect:
        - {message: HS order, stm: Y, time: T1, text: The on-board orders STM Y to HS, clause: SUBSET-035 10.3.2.4 (A6)}
    - step: 2
      text: STM Y reports HS in time
      at: T1 + 5s
      do: [{send: HS report, stm: Y}]
      expect:
        - ${no FA order to Y}
  end:
    stms: {X: unchanged, Y: HS}
    connections: {Y: "${all unchanged}"}
    mode: unchanged
    level: unchanged
    signals: {train_data: unchanged}
    bench: ${the train}
stm:
  requirements:
    - SUBSET-035 9.2.1.1 (CS to HS)
    - SUBSET-035 9.2.1.2 (6)
    - SUBSET-035 9.3.1.4 c
  variants:
    - - {name: as the new STM, values: {X: 200, next: HS}}
  notes:
    - where: Starting and end conditions
      printed: The STM has no connection but STM Control.
      reading: An STM may open the others in CS or HS, so they are not judged.
    - ${note on the other level}
  start:
    stms: {Y: {state: CS}}
    mode: SL
    level: NTC ${X}
    speed: 36
    cab: none
  steps:
    - step: 1
      text: The on-board orders the STM to HS
      do: [send: HS order]
      expect:
        - message: HS report
          within: 10s
          text: The STM reports HS to the STM Control Function
          clause: SUBSET-035 9.2.1.2 (6)
  end:
    stms: {Y: HS}
    mode: unchanged
    level: unchanged
    bench: ${the on-board's side}
