format: 1
id: 8a.2
title: The on-board tells a KER STM which antenna is active
purpose: >-
  An on-board that uses alternative 1 of interface K, and cannot itself guarantee that the data comes from the intended
  antenna, keeps a KER STM (KVB, Ebicab or RSDD) informed: when it connects, when the active antenna changes, and when
  it connects again.
origin: unisig
identity: "008"
source: SUBSET-074-2-8 3.1.0, test case 8a.2, page 12
include: [shared.yaml]
notes:
  - where: Message EC2
    printed: NID_ANTENNA_BTM, although no antenna is active.
    reading: The variable is absent (SUBSET-058 7.2.28).
  - where: Message EC3
    printed: NID_ANTENNA_BTM depends on the on-board and must be the correct one.
    reading: The bench activates antenna 1, which every on-board has, and expects its NID_ANTENNA_BTM of 0.
  - where: Steps 2, 3 and 4
    printed: The input times "-T1", "T0 + 30" and "T0 + 60".
    reading: T1, T0 + 30 s and T0 + 60 s.
  - where: Step 4
    printed: The STM Control Function disconnects and connects again.
    reading: >-
      The bench does both as the STM. The row is an input, and only an STM opens a connection (SUBSET-035 7.1.1.2).
  - where: Steps 2, 3 and 5
    printed: Only that the right message comes.
    reading: >-
      An STM-20 with another status is a failure too. Step 3a is added for this, since the old status may be repeated
      until the new one has been sent.
values:
  no antenna: {Q_CHECKNEEDED: check, Q_ANTN_BTM_ACTIVE: inactive}
  first antenna: {Q_CHECKNEEDED: check, Q_ANTN_BTM_ACTIVE: active, NID_ANTENNA_BTM: 0}
messages:
  EC2:
    packets:
      - STM-20: ${no antenna}
  EC3:
    packets:
      - STM-20: ${first antenna}
  other than EC2:
    packets:
      - STM-20: {not: "${no antenna}"}
  other than EC3:
    packets:
      - STM-20: {not: "${first antenna}"}
  neither EC2 nor EC3:
    packets:
      - STM-20: {not: {one_of: ["${no antenna}", "${first antenna}"]}}
onboard:
  requirements: [SUBSET-035 10.15.1.1, SUBSET-035 10.15.1.2 a, SUBSET-035 10.15.1.2 b]
  applies: {antenna_check: needed}
  margins:
    - {length: 25s - Ts1, why: The first status must be due before the antenna changes at T0 + 30 s}
    - {length: 30s - Ts2, why: The new status must be due before the STM disconnects at T0 + 60 s}
  start:
    stms: {X: {state: NP, ker: true}}
    mode: SB
    level: L1
    train_data: invalid
    speed: 0
    inputs: {antenna: none}
  steps:
    - run: power on
    - step: 2
      text: The on-board sends the Antenna/BTM ID information
      at: T1
      expect:
        - message: EC2
          within: Ts1
          text: The on-board asks the STM to check the antenna, and says that none is active
          clause: SUBSET-035 10.15.1.2 b
        - no_message: other than EC2
          until: Tchange
          text: The on-board sends no other antenna status before the antenna changes
          clause: SUBSET-035 10.15.1.2
    - step: 3
      text: The active antenna changes
      at: T0 + 30s
      name: Tchange
      do:
        - {signal: antenna, value: 0, text: Antenna 1 becomes active}
      expect:
        - message: EC3
          within: Ts2
          time: Ttold
          text: The on-board tells the STM that antenna 1 is active
          clause: SUBSET-035 10.15.1.2 a
        - no_message: neither EC2 nor EC3
          for: Ts2
          text: The on-board names no other antenna, and does not waive the check
          clause: SUBSET-035 10.15.1.2 a
    - step: 3a
      text: The antenna stays active
      at: Ttold
      expect:
        - no_message: other than EC3
          until: Tagain
          text: The on-board sends no other antenna status while antenna 1 is active
          clause: SUBSET-035 10.15.1.2 a
    - step: 4
      text: The STM closes its connection to the STM Control Function (non-final) and opens it again
      at: T0 + 60s
      name: Tagain
      do:
        - disconnect: control
        - connect: control
        - send: SC1
      expect:
        - message: EC1
          within: 5s
          time: T2
          text: The on-board answers with version 4.0
          clause: SUBSET-035 7.1.2.2 b
    - step: 5
      text: The on-board sends the Antenna/BTM ID information again
      at: T2
      expect:
        - message: EC3
          within: Ts1
          text: The on-board tells the reconnected STM that antenna 1 is active
          clause: SUBSET-035 10.15.1.2 b
        - no_message: other than EC3
          for: Ts1
          text: The on-board sends the reconnected STM no other antenna status
          clause: SUBSET-035 10.15.1.2 b
  end:
    stms: {X: PO}
    mode: SB
    level: L1
    signals: {train_data: unchanged}
    bench: ${bench rows}
