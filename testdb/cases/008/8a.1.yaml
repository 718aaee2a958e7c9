format: 1
id: 8a.1
title: The on-board tells a KER STM that it need not check the antenna
purpose: >-
  An on-board that uses alternative 1 of interface K, and can itself guarantee that the data comes from the intended
  antenna, says so to a KER STM (KVB, Ebicab or RSDD) when that STM connects.
origin: unisig
identity: "008"
source: SUBSET-074-2-8 3.1.0, test case 8a.1, page 7
include: [shared.yaml]
notes:
  - where: Step 2
    printed: Only that message EC2 comes.
    reading: An STM-20 that asks for the check is a failure too, even beside the right one.
messages:
  EC2:
    packets:
      - STM-20: {Q_CHECKNEEDED: no-check}
  check demanded:
    packets:
      - STM-20: {Q_CHECKNEEDED: check}
onboard:
  requirements: [SUBSET-035 10.15.1.1]
  applies: {antenna_check: guaranteed}
  start:
    stms: {X: {state: NP, ker: true}}
    mode: SB
    level: L1
    train_data: invalid
    speed: 0
  steps:
    - run: power on
    - step: 2
      text: The on-board sends the Antenna/BTM ID information
      at: T1
      expect:
        - message: EC2
          within: Ts1
          text: The on-board tells the STM that no antenna check is needed
          clause: SUBSET-035 10.15.1.1
        - no_message: check demanded
          for: Ts1
          text: The on-board does not ask the STM to check the antenna
          clause: SUBSET-035 10.15.1.1
  end:
    stms: {X: PO}
    mode: SB
    level: L1
    signals: {train_data: unchanged}
    bench: ${bench rows}
