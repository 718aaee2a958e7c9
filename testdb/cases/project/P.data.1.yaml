format: 1
id: P.data.1
title: Every STM gets the train data that the driver has entered
origin: project
source: STM Bench's own case, written from SUBSET-035 3.2.0. It is not UNISIG's
include: [shared.yaml]
purpose: >-
  The driver enters two different trains, so that neither fixed nor stale values pass. The other items must be as the
  validation window shows them. The standard sets no time, so each output has 5 s.
messages:
  freight train:
    packets:
      - STM-175: {L_TRAIN: 735, V_MAXTRAIN: 18}
      - STM-176: {M_BRAKE_PERCENTAGE_STM: 96}
  passenger train:
    packets:
      - STM-175: {L_TRAIN: 288, V_MAXTRAIN: 25}
      - STM-176: {M_BRAKE_PERCENTAGE_STM: 143}
onboard:
  requirements: [SUBSET-035 10.4.1.1, SUBSET-035 10.4.1.4, SUBSET-035 10.4.1.7]
  applies: {flexible_train_data: true}
  start:
    stms:
      X: {state: CS, automatic: true}
      Y: {state: CS, automatic: true}
  steps:
    - step: 1
      text: The driver enters 735 m, 96 % and 90 km/h, and validates the train data
      do: [{driver: validate_train_data, train_data: {length: 735, brake_percentage: 96, max_speed: 90}}]
      expect:
        - {message: freight train, text: STM X gets these data, clause: SUBSET-035 10.4.1.7}
        - {message: freight train, stm: Y, text: STM Y gets them too, clause: SUBSET-035 10.4.1.7}
    - step: 2
      text: The driver enters 288 m, 143 % and 125 km/h, and validates the train data
      do: [{driver: validate_train_data, train_data: {length: 288, brake_percentage: 143, max_speed: 125}}]
      expect:
        - {message: passenger train, text: STM X gets these data, clause: SUBSET-035 10.4.1.7}
        - {message: passenger train, stm: Y, text: STM Y gets them too, clause: SUBSET-035 10.4.1.7}
