format: 1
id: 6c.1
title: The STM is told each change of traction, direction controller and cab
purpose: >-
  After STM X has cut off the traction, the direction controller goes through its positions and the driver changes
  cabs. The on-board must send the whole status of the train interface each time.
origin: unisig
identity: "006"
source: SUBSET-074-2-6 3.1.0, test case 6c.1, page 35
include: [shared.yaml]
messages:
  1:
    packets:
      - STM-15: {NID_STMSTATE: DA}
      - STM-130: {M_TIPANTO_CMD: 0b10, M_TIFLAP_CMD: 0b10, M_TIMS_CMD: 0b10, M_TITR_C_CMD: 0b10}
  2:
    packets:
      - STM-15: {NID_STMSTATE: DA}
      - STM-130: {M_TIPANTO_CMD: 0b11, M_TIFLAP_CMD: 0b11, M_TIMS_CMD: 0b11, M_TITR_C_CMD: 0b01}
  3: {packets: [STM-139: {M_TITR_STATUS: 0b01, M_TIDIR_STATUS: 0b001, M_TICAB_STATUS: 0b01}]}
  4: {packets: [STM-139: {M_TITR_STATUS: 0b01, M_TIDIR_STATUS: 0b010, M_TICAB_STATUS: 0b01}]}
  5: {packets: [STM-139: {M_TITR_STATUS: 0b01, M_TIDIR_STATUS: 0b100, M_TICAB_STATUS: 0b01}]}
  6: {packets: [STM-139: {M_TITR_STATUS: 0b01, M_TIDIR_STATUS: 0b001, M_TICAB_STATUS: 0b11}]}
  7: {packets: [STM-139: {M_TITR_STATUS: 0b01, M_TIDIR_STATUS: 0b001, M_TICAB_STATUS: 0b10}]}
  CS order: {packets: [STM-14: {NID_STMSTATEORDER: U-CS}]}
onboard:
  requirements:
    - SUBSET-035 5.2.4.4
    - SUBSET-035 11.1.1.1 a
  applies: {train_commands: true}
  notes:
    - ${note on the traction}
    - where: End conditions
      printed: State, mode and train data are unchanged, and the traction is still cut off.
      reading: >-
        Closing the cab leads to SB (SUBSET-026 4.6.3), so the STM is ordered to CS, which step 7 expects, and the train
        data must be revalidated (SUBSET-026 4.10). The STM follows each order, and cab B may bring one to HS. Its
        commands are judged up to step 7, while it is active.
  start:
    stms: {X: {state: DA, connections: [tiu], automatic: true}}
    mode: SN
    level: NTC ${X}
    inputs: {traction: true, direction: forward}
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
          until: T7
          text: The on-board gives the three commands
          clause: SUBSET-035 5.2.4.3
        - signal: traction_cut_off
          shows: false
          until: T2
          text: The traction is not cut off
          clause: SUBSET-035 5.2.4.3
    - step: 2
      text: STM X cuts off the traction
      at: T0 + 5s
      name: T2
      do: [send: 2]
      expect:
        - signal: traction_cut_off
          becomes: true
          until: T7
          time: Tcut
          text: The on-board cuts off the traction
          clause: SUBSET-035 5.2.4.3
        - {message: 3, within: Ts1, text: The on-board tells that the traction is off, clause: SUBSET-035 11.1.1.1 a}
    - {step: 2a, text: The train loses its traction, at: Tcut, do: [{signal: traction, value: false}]}
    - step: 3
      text: The direction controller goes to neutral
      at: T0 + 10s
      do: [{signal: direction, value: neutral}]
      expect:
        - {message: 4, text: The on-board tells the new position, clause: SUBSET-035 11.1.1.1 a}
    - step: 4
      text: The direction controller goes to backward
      at: T0 + 15s
      do: [{signal: direction, value: backward}]
      expect:
        - {message: 5, text: The on-board tells the new position, clause: SUBSET-035 11.1.1.1 a}
    - step: 5
      text: The direction controller goes to neutral
      at: T0 + 20s
      do: [{signal: direction, value: neutral}]
      expect:
        - {message: 4, text: The on-board tells the new position, clause: SUBSET-035 11.1.1.1 a}
    - step: 6
      text: The direction controller goes to forward
      at: T0 + 25s
      do: [{signal: direction, value: forward}]
      expect:
        - {message: 3, text: The on-board tells the new position, clause: SUBSET-035 11.1.1.1 a}
    - step: 7
      text: Cab A is closed
      at: T0 + 30s
      name: T7
      do: [{signal: cab, value: none}]
      expect:
        - {message: 6, text: The on-board tells that no cab is active, clause: SUBSET-035 11.1.1.1 a}
        - {message: CS order, text: The on-board orders STM X to CS, clause: SUBSET-035 10.3.2.4 (E4a)}
    - step: 8
      text: Cab B is opened
      at: T0 + 35s
      do: [{signal: cab, value: B}]
      expect:
        - {message: 7, text: The on-board tells that cab B is active, clause: SUBSET-035 11.1.1.1 a}
  end:
    connections: {X: {tiu: unchanged}}
    mode: SB
    level: unchanged
    signals: {train_data: revalidate}
    bench: {Traction status: "off", Direction controller: forward, Cab: B, NTC isolation: unchanged}
