format: 1
id: 6a.1
title: The active STM inhibits and allows the special brakes
purpose: >-
  STM X suppresses the four special brakes, and allows them again one by one. In SL, NL and SN the on-board must pass
  each command on to the train, and keep those that a message leaves out.
origin: unisig
identity: "006"
source: SUBSET-074-2-6 3.1.0, test case 6a.1, page 16
include: [shared.yaml]
messages:
  1:
    packets:
      - STM-15: {NID_STMSTATE: DA}
      - STM-129: {M_TIRB_CMD: 0b10, M_TIMSH_CMD: 0b10, M_TIEDCBEB_CMD: 0b10, M_TIEDCBSB_CMD: 0b10}
  2:
    packets:
      - STM-15: {NID_STMSTATE: DA}
      - STM-129: {M_TIRB_CMD: 0b01, M_TIMSH_CMD: 0b11, M_TIEDCBEB_CMD: 0b11, M_TIEDCBSB_CMD: 0b11}
  3:
    packets:
      - STM-15: {NID_STMSTATE: DA}
      - STM-129: {M_TIRB_CMD: 0b11, M_TIMSH_CMD: 0b01, M_TIEDCBEB_CMD: 0b11, M_TIEDCBSB_CMD: 0b11}
  4:
    packets:
      - STM-15: {NID_STMSTATE: DA}
      - STM-129: {M_TIRB_CMD: 0b11, M_TIMSH_CMD: 0b11, M_TIEDCBEB_CMD: 0b01, M_TIEDCBSB_CMD: 0b11}
  5:
    packets:
      - STM-15: {NID_STMSTATE: DA}
      - STM-129: {M_TIRB_CMD: 0b11, M_TIMSH_CMD: 0b11, M_TIEDCBEB_CMD: 0b11, M_TIEDCBSB_CMD: 0b01}
onboard:
  requirements:
    - SUBSET-035 5.2.4.3 (special brakes)
    - SUBSET-035 5.3.1.1 (TIU command)
  applies: {train_commands: true}
  variants:
    - - {name: SL, values: {mode: SL, cab: none}}
      - {name: NL, values: {mode: NL, cab: A}}
      - {name: SN, values: {mode: SN, cab: A}}
  start:
    stms: {X: {state: DA, connections: [tiu]}}
    mode: ${mode}
    level: NTC ${X}
    cab: ${cab}
    signals:
      train_commands: &allowed
        regenerative_brake_inhibited: false
        magnetic_shoe_brake_inhibited: false
        eddy_current_emergency_inhibited: false
        eddy_current_service_inhibited: false
  steps:
    - step: 1
      text: STM X suppresses all four special brakes
      do: [send: 1]
      expect:
        - signal: train_commands
          becomes:
            regenerative_brake_inhibited: true
            magnetic_shoe_brake_inhibited: true
            eddy_current_emergency_inhibited: true
            eddy_current_service_inhibited: true
          until: T2
          text: All four are inhibited
          clause: SUBSET-035 5.2.4.3
    - step: 2
      text: STM X allows the regenerative brake
      at: T0 + 5s
      name: T2
      do: [send: 2]
      expect:
        - signal: train_commands
          becomes:
            regenerative_brake_inhibited: false
            magnetic_shoe_brake_inhibited: true
            eddy_current_emergency_inhibited: true
            eddy_current_service_inhibited: true
          until: T3
          text: That brake is allowed, and the others are as they were
          clause: SUBSET-035 5.2.4.3
    - step: 3
      text: STM X allows the magnetic shoe brake
      at: T0 + 10s
      name: T3
      do: [send: 3]
      expect:
        - signal: train_commands
          becomes:
            regenerative_brake_inhibited: false
            magnetic_shoe_brake_inhibited: false
            eddy_current_emergency_inhibited: true
            eddy_current_service_inhibited: true
          until: T4
          text: That brake is allowed, and the others are as they were
          clause: SUBSET-035 5.2.4.3
    - step: 4
      text: STM X allows the eddy current brake for emergency braking
      at: T0 + 15s
      name: T4
      do: [send: 4]
      expect:
        - signal: train_commands
          becomes:
            regenerative_brake_inhibited: false
            magnetic_shoe_brake_inhibited: false
            eddy_current_emergency_inhibited: false
            eddy_current_service_inhibited: true
          until: T5
          text: That brake is allowed, and the others are as they were
          clause: SUBSET-035 5.2.4.3
    - step: 5
      text: STM X allows the eddy current brake for service braking
      at: T0 + 20s
      name: T5
      do: [send: 5]
      expect:
        - signal: train_commands
          becomes:
            regenerative_brake_inhibited: false
            magnetic_shoe_brake_inhibited: false
            eddy_current_emergency_inhibited: false
            eddy_current_service_inhibited: false
          until: END
          text: That brake is allowed, and the others are as they were
          clause: SUBSET-035 5.2.4.3
  end:
    stms: {X: unchanged}
    mode: unchanged
    level: unchanged
    connections: {X: {tiu: unchanged}}
    signals: {train_commands: *allowed}
    bench: {Cab and NTC isolation: unchanged}
