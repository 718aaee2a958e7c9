format: 1
id: 10b.4
title: >-
  Data entry in a mission: the STM needs no data
purpose: >-
  An STM that needs no data must answer the train data with the End of Specific NTC Data Entry. The on-board must send
  STOP, and not offer that STM to the driver.
origin: unisig
identity: "010"
source: SUBSET-074-2-10 3.1.0, test case 10b.4, page 108
include: [shared-mission.yaml, shared-stm.yaml]
onboard:
  requirements:
    - SUBSET-035 10.4.1.7
    - SUBSET-035 10.7.4.1
    - SUBSET-035 10.7.4.2
    - SUBSET-035 10.7.4.3 a
  notes:
    - where: Step 2
      printed: The selection window shows the STM's button as disabled.
      reading: >-
        The DMI dialogue opens that window only if some STM needs data, and this one has declared that it does not. So
        the button must not be enabled for Ts2 and 1 s more, whether or not the window is on show.
  variants: ${each state}
  start: ${STM in mission}
  steps:
    - {run: train data, with: {time: T1}}
    - step: 2
      text: STM X sends the End of Specific NTC Data Entry
      at: T1 + 8s
      do:
        - send: 6b
      expect:
        - signal: dmi_window
          stays: {name: {not: ntc_entry}, buttons: {without: {id: "ntc:${X}", enabled: true}}}
          for: Ts2 + 1s
          text: The DMI does not show the button ${X.name} as enabled, and no data window opens
          clause: SUBSET-035 10.7.4.6
        - message: 7
          within: Ts5
          text: The on-board sends STM X the STOP flag
          clause: SUBSET-035 10.7.4.3 a
  end: ${all unchanged}
stm:
  requirements:
    - SUBSET-035 9.3.1.4 b
    - SUBSET-035 10.7.4.5 b
  applies: {needs_data: false}
  notes:
    - ${state reports}
    - ${still connected}
  variants: ${each state}
  start: ${STM in mission}
  steps:
    - step: 1
      text: The on-board sends the START flag and the train data
      do:
        - send: 3
      expect:
        - message: 6b
          within: 10s
          text: The STM sends the End of Specific NTC Data Entry
          clause: SUBSET-035 10.7.4.5 b
        - ${every message has a state report}
    - {run: STM takes STOP, with: {step: 2, at: T0 + 10s}}
  end: ${STM unchanged}
