format: 1
id: 8b.1
title: The on-board sends the BTM alarm status to an STM that connects
purpose: A KER STM is switched on while there is no BTM alarm. The on-board must tell it that status.
origin: unisig
identity: "008"
source: SUBSET-074-2-8 3.1.0, test case 8b.1, page 19
include: [shared.yaml]
notes:
  - where: Step 2, description
    printed: The status goes to the STM Control Function.
    reading: It goes from the STM Control Function to the STM, as the output column has it.
  - where: Step 2
    printed: Only that message EC2 comes.
    reading: An STM-47 that reports an alarm is a failure too, even beside the right one.
messages:
  EC2:
    packets:
      - STM-47: {Q_BTM_ALARM: no-alarm}
  alarm:
    packets:
      - STM-47: {Q_BTM_ALARM: alarm}
onboard:
  requirements: [SUBSET-035 10.16.1.1 b]
  start:
    stms: {X: {state: NP, ker: true}}
    mode: FS
    level: L1
    train_data: valid
    speed: 0
  steps:
    - run: power on
    - step: 2
      text: The on-board sends the current BTM alarm status
      at: T1
      expect:
        - message: EC2
          within: Ts3
          text: The on-board tells the STM that there is no BTM alarm
          clause: SUBSET-035 10.16.1.1 b
        - no_message: alarm
          for: Ts3
          text: The on-board reports no BTM alarm
          clause: SUBSET-035 10.16.1.1 b
  end:
    stms: {X: PO}
    mode: FS
    level: L1
    signals: {train_data: unchanged}
    bench: ${bench rows}
