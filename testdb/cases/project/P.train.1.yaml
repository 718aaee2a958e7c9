format: 1
id: P.train.1
title: The active STM commands the train interface
origin: project
source: STM Bench's own case, written from SUBSET-035 3.2.0. It is not UNISIG's
include: [shared.yaml]
purpose: >-
  The on-board must pass on each command and its opposite, and keep the outputs that a message leaves out. No two
  commands are given in the same rounds, so crossed outputs show. An STM that cuts off traction through the on-board must
  send that command. The standard sets no time, so each output has 5 s.
messages:
  cut off: {packets: [STM-15: {NID_STMSTATE: DA}, STM-130: {M_TITR_C_CMD: cut-off}]}
  restore: {packets: [STM-15: {NID_STMSTATE: DA}, STM-130: {M_TITR_C_CMD: no-cut-off}]}
  all available:
    packets:
      - STM-141:
          M_TIRB_CMD_AVAIL: 1
          M_TIMSH_CMD_AVAIL: 1
          M_TIEDCBEB_CMD_AVAIL: 1
          M_TIEDCBSB_CMD_AVAIL: 1
          M_TIPANTO_CMD_AVAIL: 1
          M_TIFLAP_CMD_AVAIL: 1
          M_TIMS_CMD_AVAIL: 1
          M_TITR_C_CMD_AVAIL: 1
  first round:
    packets:
      - STM-15: {NID_STMSTATE: DA}
      - STM-129: {M_TIRB_CMD: suppress, M_TIEDCBSB_CMD: suppress}
      - STM-130: {M_TIPANTO_CMD: lower, M_TIMS_CMD: open}
  second round:
    packets:
      - STM-15: {NID_STMSTATE: DA}
      - STM-129: {M_TIRB_CMD: allow, M_TIMSH_CMD: suppress}
      - STM-130: {M_TIPANTO_CMD: lift, M_TIFLAP_CMD: close}
  third round:
    packets:
      - STM-15: {NID_STMSTATE: DA}
      - STM-129: {M_TIMSH_CMD: allow, M_TIEDCBEB_CMD: suppress, M_TIEDCBSB_CMD: allow}
      - STM-130: {M_TIPANTO_CMD: lower}
  all undone:
    packets:
      - STM-15: {NID_STMSTATE: DA}
      - STM-129: {M_TIEDCBEB_CMD: allow}
      - STM-130: {M_TIPANTO_CMD: lift, M_TIFLAP_CMD: open, M_TIMS_CMD: close}
onboard:
  requirements: [SUBSET-035 5.2.4.3, SUBSET-035 5.3.1.1, SUBSET-035 11.1.1.1.1, SUBSET-058 7.7.1, SUBSET-058 7.7.2]
  applies: {train_commands: true}
  variants:
    - - {name: SN, values: {mode: SN}}
      - {name: NL, values: {mode: NL}}
  start:
    stms: {X: {state: DA}}
    mode: ${mode}
    level: NTC ${X}
    signals: {traction_cut_off: false}
  steps:
    - step: 1
      text: STM X connects to the TIU Function
      do: [connect: tiu, {send: opening in DA, via: tiu}]
      expect:
        - {message: all available, text: The on-board offers every command, clause: SUBSET-035 11.1.1.1.1}
    - step: 2
      text: STM X cuts off the traction
      do: [send: cut off]
      expect:
        - {signal: traction_cut_off, becomes: true, until: Trestore, clause: SUBSET-035 5.2.4.3}
    - step: 3
      text: STM X lowers the pantograph, opens the main switch and suppresses two special brakes
      do: [send: first round]
      expect:
        - signal: train_commands
          becomes:
            regenerative_brake_inhibited: true
            magnetic_shoe_brake_inhibited: false
            eddy_current_emergency_inhibited: false
            eddy_current_service_inhibited: true
            pantograph_lowered: true
            air_flaps_closed: false
            main_switch_open: true
          for: 6s
          text: The on-board follows, and keeps its other commands as they were
          clause: SUBSET-035 5.2.4.3
    - step: 4
      text: STM X lifts the pantograph, closes the air flaps, allows one special brake and suppresses another
      do: [send: second round]
      expect:
        - signal: train_commands
          becomes:
            regenerative_brake_inhibited: false
            magnetic_shoe_brake_inhibited: true
            eddy_current_emergency_inhibited: false
            eddy_current_service_inhibited: true
            pantograph_lowered: false
            air_flaps_closed: true
            main_switch_open: true
          for: 6s
          text: The on-board follows, and keeps its other commands as they were
          clause: SUBSET-035 5.2.4.3
    - step: 5
      text: STM X lowers the pantograph, allows two special brakes and suppresses another
      do: [send: third round]
      expect:
        - signal: train_commands
          becomes:
            regenerative_brake_inhibited: false
            magnetic_shoe_brake_inhibited: false
            eddy_current_emergency_inhibited: true
            eddy_current_service_inhibited: false
            pantograph_lowered: true
            air_flaps_closed: true
            main_switch_open: true
          for: 6s
          text: The on-board follows, and keeps its other commands as they were
          clause: SUBSET-035 5.2.4.3
    - step: 6
      text: STM X undoes all that is left
      do: [send: all undone]
      expect:
        - signal: train_commands
          becomes:
            regenerative_brake_inhibited: false
            magnetic_shoe_brake_inhibited: false
            eddy_current_emergency_inhibited: false
            eddy_current_service_inhibited: false
            pantograph_lowered: false
            air_flaps_closed: false
            main_switch_open: false
          for: 6s
          text: The on-board gives none of these commands any more
          clause: SUBSET-035 5.2.4.3
    - step: 7
      text: STM X restores the traction
      name: Trestore
      do: [send: restore]
      expect:
        - {signal: traction_cut_off, becomes: false, clause: SUBSET-035 5.2.4.3}
stm:
  requirements: [SUBSET-035 5.2.4.3, SUBSET-058 7.7.2]
  applies: {train_commands: true}
  start:
    stms: {X: {state: DA, connections: [tiu]}}
    mode: SN
    level: NTC ${X}
  steps:
    - step: 1
      text: The national system calls for traction cut-off
      do: [{signal: national, value: {action: traction_cut_off}}]
      expect:
        - {message: cut off, text: The STM cuts off the traction, clause: SUBSET-035 5.2.4.3}
    - step: 2
      text: The national system allows traction again
      do: [{signal: national, value: {action: traction_cut_off, on: false}}]
      expect:
        - {message: restore, text: The STM restores the traction, clause: SUBSET-035 5.2.4.3}
