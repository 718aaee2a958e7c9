format: 1
id: 5c.2
title: From one STM to the next in SL
purpose: >-
  The sleeping train passes the border. The on-board must order STM X to CS and then STM Y to DA. Each STM must report
  in time.
origin: unisig
identity: "005"
source: SUBSET-074-2-5 3.1.0, test case 5c.2, page 101
include: [shared.yaml]
values:
  mode: SL
onboard:
  requirements:
    - SUBSET-035 8.7.1.2
    - SUBSET-035 10.3.2.2 (DA to CS, HS to DA)
    - SUBSET-035 10.3.2.4 (A4b, A9)
    - SUBSET-035 10.3.2.6
    - SUBSET-035 10.3.2.7 (A4b)
    - SUBSET-035 10.5.1.1 a
  notes:
    - ${note on SL}
    - ${note on Ts2}
    - ${note on idle messages}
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
    - step: 4
      text: STM X closes all its connections but STM Control
      at: T2 + 5s
      do: [disconnect: biu, disconnect: tiu, disconnect: juridical]
      expect:
        - {no_disconnect: control, for: 10s, text: The STM Control connection stays open, clause: SUBSET-035 8.7.1.2}
    - step: 5
      text: STM Y reports DA in time
      at: T3 + 3s
      name: T4
      do: [{send: DA report, stm: Y, alone: true}]
      expect:
        - ${no FA order to Y}
    - step: 6
      text: STM Y reports DA on its other connections
      at: T4 + 1s
      do:
        - {send: DA report, stm: Y, via: biu}
        - {send: DA report, stm: Y, via: tiu}
        - {send: DA report, stm: Y, via: juridical}
      expect:
        - ${no FA order to Y}
  end:
    stms: {X: CS, Y: DA}
    connections:
      X: {tiu: closed, biu: closed, juridical: closed}
      Y: {tiu: unchanged, biu: unchanged, juridical: unchanged}
    mode: unchanged
    level: NTC ${Y}
    signals: {train_data: unchanged}
    bench: ${the train}
stm:
  requirements: ${requirements}
  variants:
    - - name: as the old STM
        values:
          role: as the old STM
          STM: {X: {state: DA}}
          Y: 200
          next: CS
          STM at the end: {X: CS}
          requirements:
            - SUBSET-035 9.2.1.1 (DA to CS)
            - SUBSET-035 9.2.1.2 (4b)
            - SUBSET-035 9.3.1.4 c
      - name: as the new STM
        values:
          role: as the new STM
          STM: {Y: {state: HS}}
          X: 200
          next: DA
          STM at the end: {Y: DA}
          requirements:
            - SUBSET-035 9.2.1.1 (HS to DA)
            - SUBSET-035 9.2.1.2 (9)
            - SUBSET-035 9.3.1.4 c
  notes:
    - ${note on SL}
    - ${note on the other connections}
    - ${note on idle messages}
    - where: The last row of the new STM
      printed: Its report on the other connections is called Cold Standby.
      reading: It is DA, as the message table has it.
    - ${note on the other level}
  start:
    stms: ${STM}
    mode: SL
    level: NTC ${X}
    speed: 36
    cab: none
  steps:
    - run: ${role}
  end:
    stms: ${STM at the end}
    mode: unchanged
    level: NTC ${Y}
    bench: ${the on-board's side}
runs:
  as the old STM:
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
        - ${BIU closed}
        - ${TIU closed}
        - ${recorder closed}
        - ${control kept}
  as the new STM:
    - step: 1
      text: The on-board reports level NTC Y
      do: [send: status in level Y]
      expect:
        - ${no FA report}
    - step: 2
      text: The on-board orders the STM to DA
      at: T0 + 10s
      do: [send: DA order]
      expect:
        - message: DA report
          within: 5s
          text: The STM reports DA to the STM Control Function
          clause: SUBSET-035 9.2.1.2 (9)
        - ${told to the BIU}
        - ${told to the TIU}
        - ${told to the recorder}
        - ${BIU kept}
        - ${TIU kept}
        - ${recorder kept}
