# The cases 9a.2 to 9f.2, in which an STM reports FA to the on-board.
format: 1
include: [shared.yaml]
notes:
  - where: Step 1, JRU
    printed: The FA state is stored.
    reading: >-
      SUBSET-027 has no record just for a failed STM. Its message 14 serves, either with the STM-15 that reports FA or
      with the status message "failed".
  - where: Starting conditions
    printed: The brakes are not relevant.
    reading: The brakes must be released and no failure on show, or the steps could not tell what the report causes.
  - where: Step 1, DMI
    printed: The failure is shown.
    reading: The text stays until the driver acknowledges it (DMI 3.6.0, 15.1.1.4.1 and table 69).
  - where: End conditions
    printed: Odometry data are transmitted or unchanged, and the reference time is unchanged.
    reading: The odometer multicast goes on, with time stamps that move (SUBSET-035 12.1.1.2, 12.1.1.3).
messages:
  1:
    via: control
    packets:
      - STM-15: {NID_STMSTATE: FA}
runs:
  passive STM fails:
    - step: 1
      text: STM X reports FA
      do:
        - send: 1
      expect:
        - ${failure recorded}
        - ${failure shown}
        - signal: brake
          stays: false
          for: 5s
          text: The on-board commands neither the emergency brake nor the service brake
          clause: SUBSET-035 (Baseline 2) 4.2.1.3
values:
  acknowledgement: END
  told so far: {STM-1: unchanged, STM-177: unchanged, STM-178: unchanged}
  failure recorded:
    signal: jru
    shows:
      one_of:
        - {event: packet, nid_stm: "${X}", packet: 15, state: FA}
        - {event: status, nid_stm: "${X}", shown: {contains: [failed]}}
    within: 5s
    text: The juridical recorder has stored that STM ${X} is in FA
    clause: SUBSET-035 (Baseline 2) 7.4.1.3.5
  failure shown:
    signal: dmi_texts
    becomes: {contains: [{text: "${X.name} failed"}]}
    within: 5s
    until: ${acknowledgement}
    text: The DMI shows "${X.name} failed", and keeps it while it is not acknowledged
    clause: SUBSET-035 10.14.1.1
  nothing amiss:
    emergency_brake: false
    service_brake: false
    dmi_texts: {without: {text: "${X.name} failed"}}
  passive requirements:
    - SUBSET-035 10.3.2.2
    - SUBSET-035 10.3.2.4
    - SUBSET-035 10.14.1.1
    - SUBSET-035 (Baseline 2) 4.2.1.3
    - SUBSET-035 (Baseline 2) 7.4.1.2.2
    - SUBSET-035 (Baseline 2) 7.4.1.2.3
    - SUBSET-035 (Baseline 2) 7.4.1.3.5
    - SUBSET-035 (Baseline 2) 7.4.1.3.6
    - SUBSET-035 (Baseline 2) 7.4.1.6.1
  bench rows:
    Train state and track adhesion: unchanged
    DMI, TIU, BIU, juridical and other connections, which the bench has not opened: unchanged
    Inputs of the train and brake interfaces: unchanged
    Version number of the STM: unchanged
  passive end conditions:
    stms: {X: FA}
    connections: {X: {control: unchanged}}
    mode: unchanged
    level: unchanged
    signals:
      emergency_brake: unchanged
      service_brake: unchanged
      traction_cut_off: unchanged
      train_commands: unchanged
      train_data: unchanged
    packets: ${told so far}
    odometer: transmitted
    bench: ${bench rows}
