format: 1
id: 5a.3
title: A second announcement takes one STM from HS, and brings another there
purpose: >-
  STM Z is in HS when level NTC Y is announced. The on-board must order it to CS, and STM Y to HS once Z has reported.
  Both STMs must report in time.
origin: unisig
identity: "005"
source: SUBSET-074-2-5 3.1.0, test case 5a.3, page 28
include: [shared.yaml]
onboard:
  requirements:
    - SUBSET-035 8.6.1.4
    - SUBSET-035 10.2.1.2 a
    - SUBSET-035 10.3.2.2 (HS to CS, CS to HS)
    - SUBSET-035 10.3.2.4 (C4a, A6)
    - SUBSET-035 10.3.2.6
    - SUBSET-035 10.3.2.7 (C4a)
  notes:
    - ${note on the old STM}
    - ${note on idle messages}
  start:
    stms: {X: {state: DA}, Y: {state: CS}, Z: {state: HS, connections: [dmi, tiu, biu, juridical]}}
    mode: SN
    level: NTC ${X}
    speed: 36
    look_up: {"${Y}": [Y]}
  steps:
    - step: 1
      text: The train passes the announcement of level NTC Y
      do: [balises: announcement]
      expect:
        - ${level Y announced}
        - message: CS order
          stm: Z
          time: T1
          text: The on-board orders STM Z to CS
          clause: SUBSET-035 10.3.2.4 (C4a), 10.3.2.7
    - step: 2
      text: STM Z reports CS in time
      at: T1 + 5s
      do: [{send: CS report, stm: Z, alone: true}]
      expect:
        - {message: HS order, stm: Y, time: T2, text: The on-board orders STM Y to HS, clause: SUBSET-035 10.3.2.4 (A6)}
    - step: 3
      text: STM Z reports CS on its other connections
      at: T1 + 6s
      name: T3
      do:
        - {send: CS report, stm: Z, via: biu}
        - {send: CS report, stm: Z, via: tiu}
        - {send: CS report, stm: Z, via: dmi}
        - {send: CS report, stm: Z, via: juridical}
    - step: 4
      text: STM Z closes all its connections but STM Control
      at: T3 + 5s
      do:
        - {disconnect: biu, stm: Z}
        - {disconnect: tiu, stm: Z}
        - {disconnect: dmi, stm: Z}
        - {disconnect: juridical, stm: Z}
      expect:
        - no_disconnect: control
          stm: Z
          for: 10s
          text: The STM Control connection stays open
          clause: SUBSET-035 8.6.1.4
    - step: 5
      text: STM Y reports HS in time
      at: T2 + 8s
      do: [{send: HS report, stm: Y}]
      expect:
        - ${no FA order to Y}
  end:
    stms: {X: unchanged, Y: HS, Z: CS}
    connections: {Z: "${all closed}"}
    mode: unchanged
    level: unchanged
    signals: {train_data: unchanged}
    bench: ${the train}
stm:
  requirements: ${requirements}
  variants:
    - - name: as the STM in HS
        values:
          role: as the STM in HS
          STM: {Z: {state: HS}}
          X: 200
          next: CS
          STM at the end: {Z: CS}
          requirements:
            - SUBSET-035 9.2.1.1 (HS to CS)
            - SUBSET-035 9.2.1.2 (4a)
            - SUBSET-035 9.3.1.4 c
      - name: as the new STM
        values:
          role: as the new STM
          STM: {Y: {state: CS}}
          X: 200
          next: HS
          STM at the end: {Y: HS}
          requirements:
            - SUBSET-035 9.2.1.1 (CS to HS)
            - SUBSET-035 9.2.1.2 (6)
            - SUBSET-035 9.3.1.4 c
  notes:
    - ${note on the other connections}
    - ${note on idle messages}
    - where: Step 1 of STM(3)
      printed: The order goes to STM(2).
      reading: It goes to STM(3), as message 1 has it.
    - ${note on the other level}
  start:
    stms: ${STM}
    mode: SN
    level: NTC ${X}
    speed: 36
  steps:
    - run: ${role}
  end:
    stms: ${STM at the end}
    mode: unchanged
    level: unchanged
    bench: ${the on-board's side}
runs:
  as the STM in HS:
    - step: 1
      text: The on-board orders the STM to CS
      do: [send: CS order]
      expect:
        - message: CS report
          within: 10s
          text: The STM reports CS to the STM Control Function
          clause: SUBSET-035 9.2.1.2 (4a)
        - ${told to the BIU}
        - ${told to the TIU}
        - ${told to the DMI}
        - ${told to the recorder}
        - ${BIU closed}
        - ${TIU closed}
        - ${DMI closed}
        - ${recorder closed}
        - ${control kept}
  as the new STM:
    - step: 1
      text: The on-board orders the STM to HS
      do: [send: HS order]
      expect:
        - message: HS report
          within: 10s
          text: The STM reports HS to the STM Control Function
          clause: SUBSET-035 9.2.1.2 (6)
