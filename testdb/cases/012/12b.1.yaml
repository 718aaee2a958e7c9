format: 1
id: 12b.1
title: The override of the active STM becomes the ETCS override, and begins anew
purpose: >-
  STM X reports its override, and again after 55 s. The on-board must tell all STMs once, show no symbol, and tell them
  of the end only when the time has run from the second report.
origin: unisig
identity: "012"
source: SUBSET-074-2-12 3.1.0, test case 12b.1, page 26
include: [shared.yaml]
messages:
  activation: {packets: [STM-15: {NID_STMSTATE: DA}, STM-6: {}]}
onboard:
  requirements:
    - SUBSET-035 10.10.2.1
    - SUBSET-035 10.10.2.2
    - SUBSET-035 10.10.2.3 a
    - SUBSET-026 5.8.3.7.1
  notes:
    - ${note on the national values}
    - ${note on the brake status}
  start:
    stms: {X: {state: DA, connections: [dmi]}, Y: {state: CS}}
    mode: SN
    level: NTC ${X}
    signals: ${brakes released}
  steps:
    - step: P1
      text: The train passes a group with national values for the override
      do: [balises: national values]
    - step: 1
      text: STM X reports its override
      at: T0 + 2s
      name: Tcase
      do: [send: activation]
      expect:
        - message: override active
          within: Ts1
          text: STM X is told that the override is active
          clause: SUBSET-035 10.10.2.1, 10.10.2.3 a
        - message: override active
          stm: Y
          within: Ts1
          text: STM Y is told that the override is active
          clause: SUBSET-035 10.10.2.3 a
        - signal: dmi_status
          stays: {override: false}
          until: T1
          text: The DMI does not show the override
          clause: SUBSET-026 5.8.3.7.1
    - step: 2
      text: STM X reports its override again
      at: Tcase + ${T_NVOVTRP} - 5s
      name: T1
      do: [send: activation]
      expect:
        - {no_message: override active, text: STM X is not told of it again, clause: SUBSET-035 10.10.2.3 a}
        - {no_message: override active, stm: Y, text: STM Y is not told of it again, clause: SUBSET-035 10.10.2.3 a}
        - signal: dmi_status
          stays: {override: false}
          until: END
          text: The DMI does not show the override
          clause: SUBSET-026 5.8.3.7.1
    - step: 3
      text: The time for the override runs out
      at: T1
      expect:
        - message: override over
          not_before: ${T_NVOVTRP}
          within: ${T_NVOVTRP} + Ts1
          text: STM X is told that the override is over
          clause: SUBSET-035 10.10.2.3 a
        - message: override over
          stm: Y
          not_before: ${T_NVOVTRP}
          within: ${T_NVOVTRP} + Ts1
          text: STM Y is told that the override is over
          clause: SUBSET-035 10.10.2.3 a
  end:
    stms: {X: unchanged, Y: unchanged}
    connections: {X: {dmi: unchanged}}
    mode: unchanged
    level: unchanged
    signals:
      train_data: unchanged
      train_commands: ${switch closed}
      emergency_brake: unchanged
      service_brake: unchanged
    bench: ${the train}
