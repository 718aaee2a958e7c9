format: 1
id: 1a.3
title: An STM that ignores the DA order at start of mission is ordered to FA
purpose: >-
  The driver chooses level NTC X from the look-up table and starts the mission. STM X follows the order to HS, but not
  that to DA. After 5 s the on-board must order it to FA and tell the driver.
origin: unisig
identity: "001"
source: SUBSET-074-2-1 3.1.0, test case 1a.3, page 27
include: [shared.yaml]
onboard:
  requirements:
    - SUBSET-035 10.1.1.1
    - SUBSET-035 10.1.1.2
    - SUBSET-035 10.1.1.3
    - SUBSET-035 10.2.1.1
    - SUBSET-035 10.2.1.2 c
    - SUBSET-035 10.3.2.2 (CS to HS, HS to DA, HS to FA)
    - SUBSET-035 10.3.2.4 (B6, A9, D16)
    - SUBSET-035 10.3.2.6
    - SUBSET-035 10.5.1.1 a
    - SUBSET-026 4.7.2
  provokes: [state-report-timeout]
  notes:
    - where: Step 1
      printed: The driver opens the desk, which the starting conditions have as open already.
      reading: The desk is open, and the driver calls up the list of levels.
      open: true
    - ${note on the data entry}
    - ${note on the time-out}
    - ${note on the closed connections}
  start:
    stms: {X: {state: CS}}
    look_up: {"${X}": [X]}
  steps:
    - step: 1
      text: The driver calls up the list of levels
      do: [press: level]
      expect:
        - signal: dmi_window
          becomes: {name: level, buttons: {contains: [{id: "level:NTC ${X}", enabled: true}]}}
          text: The list offers level NTC X
          clause: SUBSET-035 10.1.1.3
    - step: 2
      text: The driver selects level NTC X
      at: T0 + 5s
      do: [press: "level:NTC ${X}"]
      expect:
        - ${list closed}
        - {message: SB in level NTC, within: Ts3, text: The on-board reports the level, clause: SUBSET-035 10.5.1.1 a}
        - message: HS order
          within: Ts3
          time: T3
          text: It orders STM X to HS
          clause: SUBSET-035 10.3.2.4 (B6)
    - {step: 3, text: STM X reports HS, at: T3 + 3s, do: [send: HS report]}
    - {run: data entry, with: {after: 3, state: HS}}
    - step: 4
      text: The driver presses Start and acknowledges SN
      name: T1
      do: [press: start, press: ack]
      expect:
        - {message: SN in level NTC, within: Ts9, text: The on-board reports SN, clause: SUBSET-035 10.5.1.1 a}
        - message: DA order
          within: Ts8
          time: T2
          text: The on-board orders STM X to DA
          clause: SUBSET-035 10.3.2.4 (A9)
    - step: 5
      text: STM X does not answer
      at: T2
      expect:
        - ${FA order after 5 s}
        - ${failure shown}
  end:
    stms: {X: FA}
    mode: SN
    level: NTC ${X}
    signals: {train_data: unchanged}
    bench: {Train state: standstill, Further connections: closed, NTC isolation: not isolated}
