format: 1
id: 9b.2.0.1.1.0
title: The on-board reports the failure of an STM in CO, does not brake, and takes it back after a restart
purpose: >-
  STM X, in Configuration, reports FA while STM Y is in Cold Standby. The on-board must record that and tell the driver,
  and must not brake. The driver can still select the level of Y, and that of X once X has connected again.
origin: unisig
identity: "009"
edition: baseline-2
source: SUBSET-074-2, identity 009 (Baseline 2), test case 9b.2.0.1.1.0
include: [shared-onboard.yaml]
notes:
  - where: Steps
    printed: STM(1) and STM(2). The train state is not relevant.
    reading: They are X and Y here. The train stands, or the driver could not change the level.
  - where: Step 2
    printed: The connection is closed, with no word on how.
    reading: The disconnection is non-final, or the on-board need not accept step 5 (SUBSET-035 10.3.3.7).
  - where: Step 3
    printed: The driver asks for the list of levels.
    reading: The driver first acknowledges the failure message, which would keep the menus shut.
  - where: Step 3
    printed: The failed STM is missing from the list.
    reading: >-
      This is a rule of Baseline 2 that SUBSET-035 3.2.0 and SUBSET-026 3.18.4.2.5 do not have. It is judged where the
      supplier declares hides_failed_levels, and otherwise only recorded.
  - where: Step 5
    printed: The connection is opened, with no message and no output.
    reading: >-
      The STM sends its version and reports PO, its state at the end. The on-board must accept it and answer
      (SUBSET-035 7.1.2.1, 10.3.3.7).
  - where: Steps 4 and 7, end conditions
    printed: Mode, level and brakes are unchanged, although the driver selects two NTC levels.
    reading: >-
      The first selection leads to SN (SUBSET-026 4.6.3 [56]) and the DA order to Y (SUBSET-035 10.3.2.4, A9). The second
      leads to level NTC X, the conditional CS order to Y (B4b), and the emergency brake, because X is in PO and so not
      available (10.3.3.4). "Does not brake" is judged up to the first selection.
messages:
  restart:
    via: control
    packets:
      - STM-1: {N_VERMAJOR: 4, N_VERMINOR: 0}
      - STM-15: {NID_STMSTATE: PO}
  version:
    via: control
    packets:
      - STM-1: {N_VERMAJOR: 4}
  DA order:
    packets:
      - STM-14: {NID_STMSTATEORDER: DA}
  conditional CS order:
    packets:
      - STM-14: {NID_STMSTATEORDER: C-CS}
values:
  acknowledgement: Tclosed
  list closes:
    signal: dmi_window
    becomes: {name: {not: level}}
    within: 5s
    text: The list of levels is gone
    clause: SUBSET-074-2 9b.2.0.1.1.0
onboard:
  requirements: ${passive requirements}
  start:
    stms:
      X: {state: CO}
      Y: {state: CS, automatic: true}
    mode: FS
    level: L1
    train_data: valid
    speed: 0
    signals: ${nothing amiss}
  steps:
    - run: passive STM fails
    - step: 2
      text: STM X closes its connection to the STM Control Function
      name: Tclosed
      do:
        - disconnect: control
      expect:
        - signal: brake
          stays: false
          until: Tlevel
          text: The on-board commands no brake until the driver selects a level
          clause: SUBSET-035 (Baseline 2) 4.2.1.3
    - step: 3
      text: The driver acknowledges the failure and asks for the list of levels
      do:
        - press: ack
        - press: level
      expect:
        - signal: dmi_window
          shows: {name: level, buttons: {contains: [{id: "level:NTC ${Y}", enabled: true}]}}
          within: 5s
          text: The list of levels offers ${Y.name}
          clause: SUBSET-026 3.18.4.2.5
        - signal: dmi_window
          shows: {name: level, buttons: {contains: [{id: "level:NTC ${Y}"}], without: {id: "level:NTC ${X}"}}}
          within: 5s
          option: hides_failed_levels
          text: The list of levels does not have ${X.name}
          clause: SUBSET-035 (Baseline 2) 7.4.1.6.1
    - step: 4
      text: The driver selects the level of STM Y
      name: Tlevel
      do:
        - press: level:NTC ${Y}
      expect:
        - ${list closes}
        - message: DA order
          stm: Y
          within: 5s
          text: The on-board orders STM Y to DA
          clause: SUBSET-035 10.3.2.4 (A9)
    - step: 5
      text: STM X connects to the STM Control Function again and reports PO
      do:
        - connect: control
        - send: restart
      expect:
        - message: version
          within: 5s
          text: The on-board accepts STM X and answers with its version
          clause: SUBSET-035 10.3.3.7
    - step: 6
      text: The driver asks for the list of levels again
      do:
        - press: level
      expect:
        - signal: dmi_window
          shows:
            name: level
            buttons:
              contains:
                - {id: "level:NTC ${X}", enabled: true}
                - {id: "level:NTC ${Y}"}
          within: 5s
          text: The list of levels has ${Y.name}, and offers ${X.name}
          clause: SUBSET-035 (Baseline 2) 7.4.1.6.2
    - step: 7
      text: The driver selects the level of STM X
      do:
        - press: level:NTC ${X}
      expect:
        - ${list closes}
        - message: conditional CS order
          stm: Y
          within: 5s
          text: The on-board gives STM Y the conditional order to CS
          clause: SUBSET-035 10.3.2.4 (B4b)
        - signal: emergency_brake
          becomes: true
          within: 5s
          for: 5s
          text: The on-board applies the emergency brake, since the STM of the new level is not available
          clause: SUBSET-035 10.3.3.4
  end:
    stms: {X: PO, Y: CS}
    connections: {X: {control: open}, Y: {control: unchanged}}
    mode: SN
    level: NTC ${X}
    signals:
      emergency_brake: true
      service_brake: unchanged
      traction_cut_off: unchanged
      train_commands: unchanged
      train_data: unchanged
    packets: ${told so far}
    odometer: transmitted
    bench: ${bench rows}
