format: 1
id: 6b.1
title: The active STM commands pantograph, air flaps, main switch and traction
purpose: >-
  STM X gives each of the four commands in turn. In SL, NL and SN the on-board must pass them on to the train, keep
  those that a message leaves out, and tell the STM when the traction is off.
origin: unisig
identity: "006"
source: SUBSET-074-2-6 3.1.0, test case 6b.1, page 25
include: [shared.yaml]
messages:
  1:
    packets:
      - STM-15: {NID_STMSTATE: DA}
      - STM-130: {M_TIPANTO_CMD: 0b10, M_TIFLAP_CMD: 0b10, M_TIMS_CMD: 0b10, M_TITR_C_CMD: 0b10}
  2:
    packets:
      - STM-15: {NID_STMSTATE: DA}
      - STM-130: {M_TIPANTO_CMD: 0b01, M_TIFLAP_CMD: 0b11, M_TIMS_CMD: 0b11, M_TITR_C_CMD: 0b11}
  3:
    packets:
      - STM-15: {NID_STMSTATE: DA}
      - STM-130: {M_TIPANTO_CMD: 0b11, M_TIFLAP_CMD: 0b01, M_TIMS_CMD: 0b11, M_TITR_C_CMD: 0b11}
  4:
    packets:
      - STM-15: {NID_STMSTATE: DA}
      - STM-130: {M_TIPANTO_CMD: 0b11, M_TIFLAP_CMD: 0b11, M_TIMS_CMD: 0b01, M_TITR_C_CMD: 0b11}
  5:
    packets:
      - STM-15: {NID_STMSTATE: DA}
      - STM-130: {M_TIPANTO_CMD: 0b11, M_TIFLAP_CMD: 0b11, M_TIMS_CMD: 0b11, M_TITR_C_CMD: 0b01}
  6: {packets: [STM-139: {M_TITR_STATUS: 0b01, M_TIDIR_STATUS: 0b010, M_TICAB_STATUS: "${cab status}"}]}
onboard:
  requirements:
    - SUBSET-035 5.2.4.3
    - SUBSET-035 5.2.4.4
    - SUBSET-035 5.3.1.1 (TIU command)
    - SUBSET-035 11.1.1.1 a
  applies: {train_commands: true}
  variants:
    - - {name: SL, values: {mode: SL, cab: none, cab status: 0b11}}
      - {name: NL, values: {mode: NL, cab: A, cab status: 0b01}}
      - {name: SN, values: {mode: SN, cab: A, cab status: 0b01}}
  notes:
    - ${note on the traction}
  start:
    stms: {X: {state: DA, connections: [tiu]}}
    mode: ${mode}
    level: NTC ${X}
    cab: ${cab}
    inputs: {traction: true, direction: neutral}
    signals: {traction_cut_off: false}
  steps:
    - step: 1
      text: STM X lowers the pantograph, closes the air flaps and opens the main switch
      do: [send: 1]
      expect:
        - signal: train_commands
          shows:
            pantograph_lowered: true
            air_flaps_closed: true
            main_switch_open: true
          until: T2
          text: The on-board gives the three commands
          clause: SUBSET-035 5.2.4.3
        - signal: traction_cut_off
          stays: false
          until: T5
          text: The traction is not cut off
          clause: SUBSET-035 5.2.4.3
    - step: 2
      text: STM X lifts the pantograph
      at: T0 + 5s
      name: T2
      do: [send: 2]
      expect:
        - signal: train_commands
          becomes:
            pantograph_lowered: false
            air_flaps_closed: true
            main_switch_open: true
          until: T3
          text: The on-board follows, and keeps its other commands
          clause: SUBSET-035 5.2.4.3
    - step: 3
      text: STM X opens the air flaps
      at: T0 + 10s
      name: T3
      do: [send: 3]
      expect:
        - signal: train_commands
          becomes:
            pantograph_lowered: false
            air_flaps_closed: false
            main_switch_open: true
          until: T4
          text: The on-board follows, and keeps its other commands
          clause: SUBSET-035 5.2.4.3
    - step: 4
      text: STM X closes the main switch
      at: T0 + 15s
      name: T4
      do: [send: 4]
      expect:
        - signal: train_commands
          becomes:
            pantograph_lowered: false
            air_flaps_closed: false
            main_switch_open: false
          until: END
          text: The on-board follows, and keeps its other commands
          clause: SUBSET-035 5.2.4.3
    - step: 5
      text: STM X cuts off the traction
      at: T0 + 20s
      name: T5
      do: [send: 5]
      expect:
        - signal: traction_cut_off
          becomes: true
          until: END
          time: Tcut
          text: The on-board cuts off the traction
          clause: SUBSET-035 5.2.4.3
        - {message: 6, within: Ts1, text: The on-board tells that the traction is off, clause: SUBSET-035 11.1.1.1 a}
    - {step: 5a, text: The train loses its traction, at: Tcut, do: [{signal: traction, value: false}]}
  end:
    stms: {X: unchanged}
    mode: unchanged
    level: unchanged
    connections: {X: {tiu: unchanged}}
    signals:
      train_commands: {pantograph_lowered: false, air_flaps_closed: false, main_switch_open: false}
      traction_cut_off: true
    bench: {Traction status: "off", "Direction controller, cab and NTC isolation": unchanged}
