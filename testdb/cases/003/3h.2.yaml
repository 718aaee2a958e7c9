format: 1
id: 3h.2
title: Selecting level 0 takes an STM from HS back to CS
purpose: >-
  Level NTC X is announced and its STM is in HS. The train stops before the border and the driver selects level 0. The
  on-board must enter UN and order the STM to CS.
origin: unisig
identity: "003"
source: SUBSET-074-2-3 3.1.0, test case 3h.2, page 233
include: [shared.yaml]
messages:
  standstill: {packets: [STM-8: {V_EST: 0}]}
onboard:
  requirements:
    - SUBSET-035 10.3.2.2 (G4a)
    - SUBSET-035 10.3.2.4 (G4a)
    - SUBSET-035 10.3.2.6
    - SUBSET-035 10.3.2.7 (G4a)
  notes:
    - where: Starting conditions
      printed: No cab is active.
      reading: Cab A is, as FS and the end conditions need.
    - ${note on the standstill}
    - where: Message EC1
      printed: STM-14 has NID_STMSTATE, STM-5 lacks its NID_PACKET, and the mode is 7, called "2 (UN)".
      reading: The packets are those of SUBSET-058, and UN is 4.
    - where: Telegrams B1 and B2
      printed: They show a signal at danger.
      reading: No step sends them.
  start:
    stms: {X: {state: CS}}
    mode: FS
    level: L1
    speed: 36
  steps:
    - step: 1
      text: The train passes the announcement of level NTC X
      do: [balises: announcement]
      expect:
        - {message: HS order, within: 1.5s, text: The on-board orders STM X to HS, clause: SUBSET-035 10.3.2.4 (A6)}
    - step: 2
      text: STM X reports HS
      at: T0 + 5s
      do: [send: HS report]
      expect:
        - ${no FA order}
    - step: 3
      text: The driver acknowledges the level
      at: T0 + 7s
      do: [press: ack]
      expect:
        - ${no FA order}
    - step: 4
      text: The driver stops the train at 1 m/s²
      at: T0 + 10s
      do: [{signal: motion, value: {speed: 0, acceleration: 1}}]
      expect:
        - {message: standstill, within: 10s + 1s, text: The odometer shows the standstill, clause: SUBSET-035 12.2.1.1}
    - step: 5
      text: The driver selects level 0
      at: T0 + 25s
      do: [press: "level:L0"]
      expect:
        - message: CS order and UN
          within: Ts9
          time: T1
          text: The on-board orders STM X to CS and reports UN in level 0
          clause: SUBSET-035 10.3.2.4 (G4a), 10.3.2.7
    - step: 6
      text: STM X reports CS
      at: T1 + 2s
      do: [send: CS report]
      expect:
        - ${no FA order}
  end:
    stms: {X: CS}
    mode: UN
    level: L0
    signals: {train_data: unchanged}
    bench: {Direction controller: forward, Cab: A, NTC isolation: none}
