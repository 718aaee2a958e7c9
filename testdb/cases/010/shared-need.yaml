# The cases 10d: the message that an STM needs data, and each way in which it ends.
format: 1
include: [shared-mission.yaml]
notes:
  - where: Starting conditions
    printed: Nothing on an earlier data need.
    reading: The STM has declared no need in PO and the message is not on show, or step 1 could prove nothing.
messages:
  15:
    packets:
      - STM-15: {NID_STMSTATE: "${state}"}
      - STM-181: {Q_DATAENTRY: 1}
runs:
  data need:
    - step: 1
      text: STM X reports that it needs Specific NTC Data
      do:
        - send: 15
      expect:
        - signal: dmi_texts
          becomes: {contains: [{text: "${X.name} needs data"}]}
          within: Ts14
          for: Ts14
          text: The DMI shows "${X.name} needs data"
          clause: SUBSET-035 10.7.3.4
  deleted, not hidden:
    - step: ${step}
      text: ${text}
      at: ${at}
      do:
        - press: ${press}
      expect:
        - signal: dmi_texts
          stays: ${no need shown}
          text: The message "${X.name} needs data" does not come back
          clause: SUBSET-035 10.7.3.5
values:
  requirements: [SUBSET-035 10.7.3.4, SUBSET-035 10.7.3.5]
  no need shown: {without: {text: "${X.name} needs data"}}
  no need yet:
    stms: {X: {state: "${state}"}}
    mode: ${mode}
    level: ${level}
    train_data: valid
    inputs: {isolation: []}
    signals: {dmi_texts: "${no need shown}"}
  not isolated rows: {Train state: unchanged, Cab status: unchanged, NTC isolation status: unchanged}
