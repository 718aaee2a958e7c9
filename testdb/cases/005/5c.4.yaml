format: 1
id: 5c.4
title: In SL the next STM does not report DA
purpose: >-
  The sleeping train passes the border. STM X goes to CS and keeps its connections. STM Y ignores the order to DA, and
  after 5 s the on-board must order it to FA.
origin: unisig
identity: "005"
source: SUBSET-074-2-5 3.1.0, test case 5c.4, page 123
include: [shared.yaml]
values:
  mode: SL
onboard:
  requirements:
    - SUBSET-035 8.7.1.2
    - SUBSET-035 10.3.2.2 (DA to CS, HS to FA)
    - SUBSET-035 10.3.2.4 (A4b, D16)
    - SUBSET-035 10.3.2.6
    - SUBSET-035 10.3.2.7 (A4b)
    - SUBSET-035 10.5.1.1 a
  provokes: [state-report-timeout]
  notes:
    - ${note on SL}
    - where: Step 5
      printed: It is at Ts2 + 5 s.
      reading: This identity has no Ts2. It is T2, as in 5d.2.
    - ${note on idle messages}
    - ${note on the failed STM}
  start:
    stms: {X: {state: DA, connections: [tiu, biu, juridical]}, Y: {state: HS, connections: [tiu, biu, juridical]}}
    mode: SL
    level: NTC ${X}
    speed: 36
    cab: none
    inputs: {direction: neutral}
  steps:
    - step: 1
      text: The train passes the border to level NTC Y
      do: [balises: border]
      expect:
        - ${level Y told to X}
        - message: conditional CS order
          time: T1
          text: The on-board orders STM X to CS conditionally
          clause: SUBSET-035 10.3.2.4 (A4b), 10.3.2.7
        - ${level Y told to Y}
    - step: 2
      text: STM X reports CS in time
      at: T1 + 8s
      name: T2
      do: [{send: CS report, alone: true}]
      expect:
        - {message: DA order, stm: Y, time: T3, text: The on-board orders STM Y to DA, clause: SUBSET-035 10.3.2.4 (A9)}
    - step: 3
      text: STM X reports CS on its other connections
      at: T2 + 1s
      do: [{send: CS report, via: biu}, {send: CS report, via: tiu}, {send: CS report, via: juridical}]
    - step: 5
      text: STM X keeps its connections
      at: T2 + 5s
      expect:
        - {no_disconnect: control, for: 10s, text: The on-board does not close STM Control, clause: SUBSET-035 8.7.1.2}
        - no_disconnect: biu
          for: 10s
          text: The on-board does not close the connection to the BIU
          clause: SUBSET-035 8.7.1.2
        - no_disconnect: tiu
          for: 10s
          text: The on-board does not close the connection to the TIU
          clause: SUBSET-035 8.7.1.2
        - no_disconnect: juridical
          for: 10s
          text: The on-board does not close the connection to the recorder
          clause: SUBSET-035 8.7.1.2
    - step: 6
      text: STM Y does not report DA
      at: T3
      expect:
        - message: FA order
          stm: Y
          not_before: 5s
          within: 5s + Ts23
          text: The on-board orders STM Y to FA
          clause: SUBSET-035 10.3.2.4 (D16)
  end:
    stms: {X: CS, Y: FA}
    connections: {X: {tiu: unchanged, biu: unchanged, juridical: unchanged}}
    mode: unchanged
    level: NTC ${Y}
    signals: {train_data: unchanged}
    bench: ${the train}
stm:
  requirements:
    - SUBSET-035 9.2.1.1 (DA to CS)
    - SUBSET-035 9.2.1.2 (4b)
    - SUBSET-035 9.3.1.4 c
  variants:
    - - {name: as the old STM, values: {Y: 200, next: CS}}
  notes:
    - ${note on SL}
    - where: The other connections
      printed: The STM reports CS on them, and keeps them.
      reading: >-
        SUBSET-035 8.7.1.2 lets it close them, and it need not use them all. Each that is open must carry the report, or
        be closed instead.
    - ${note on the other level}
  start:
    stms: {X: {state: DA}}
    mode: SL
    level: NTC ${X}
    speed: 36
    cab: none
  steps:
    - step: 1
      text: The on-board reports level NTC Y and orders the STM to CS conditionally
      do: [send: level Y and conditional CS order]
      expect:
        - message: CS report
          within: 10s
          text: The STM reports CS to the STM Control Function
          clause: SUBSET-035 9.2.1.2 (4b)
        - ${told to the BIU}
        - ${told to the TIU}
        - ${told to the recorder}
        - ${control kept}
  end:
    stms: {X: CS}
    mode: unchanged
    level: NTC ${Y}
    bench: ${the on-board's side}
