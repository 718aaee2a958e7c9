format: 1
id: P.brake.1
title: The active STM applies and releases the emergency brake
origin: project
source: STM Bench's own case, written from SUBSET-035 3.2.0. It is not UNISIG's
include: [shared.yaml]
purpose: >-
  The on-board must pass on the brake commands of the active STM, and an STM that brakes through the on-board must send
  them. The standard sets no time, so each output has 5 s. The monitor holds the on-board to its T_EB_MAXDELAY.
messages:
  apply: {packets: [STM-15: {NID_STMSTATE: DA}, STM-128: {M_BIEB_CMD: apply}]}
  keep: {packets: [STM-15: {NID_STMSTATE: DA}, STM-128: {M_BIEB_CMD: keep, M_BISB_CMD: release}]}
  release: {packets: [STM-15: {NID_STMSTATE: DA}, STM-128: {M_BIEB_CMD: release}]}
onboard:
  requirements: [SUBSET-035 5.2.5.1, SUBSET-035 5.3.1.1, SUBSET-035 11.1.1.2, SUBSET-058 8.1.13]
  start:
    stms: {X: {state: DA, connections: [biu]}}
    mode: SN
    level: NTC ${X}
    signals: ${no brake}
  steps:
    - step: 1
      text: STM X commands the emergency brake
      do: [send: apply]
      expect:
        - {signal: emergency_brake, becomes: true, until: Trelease, clause: SUBSET-035 5.2.5.1}
    - step: 2
      text: STM X releases the service brake, and gives no command for the emergency brake
      do: [send: keep]
      expect:
        - {signal: emergency_brake, stays: true, clause: SUBSET-058 8.1.13}
    - step: 3
      text: STM X releases the emergency brake
      name: Trelease
      do: [send: release]
      expect:
        - {signal: emergency_brake, becomes: false, clause: SUBSET-035 5.2.5.1}
  end: {stms: {X: DA}, signals: {emergency_brake: false}, clause: SUBSET-035 5.2.5.1}
stm:
  requirements: [SUBSET-035 5.2.5.1, SUBSET-035 8.7.1.1, SUBSET-058 8.1.13]
  start:
    stms: {X: {state: DA, connections: [biu]}}
    mode: SN
    level: NTC ${X}
  steps:
    - step: 1
      text: The national system calls for the emergency brake
      do: [{signal: national, value: {action: emergency_brake}}]
      expect:
        - {message: apply, text: The STM commands the emergency brake, clause: SUBSET-035 5.2.5.1}
    - step: 2
      text: The national system allows the release
      do: [{signal: national, value: {action: emergency_brake, on: false}}]
      expect:
        - {message: release, text: The STM releases the emergency brake, clause: SUBSET-035 5.2.5.1}
  end: {stms: {X: DA}, clause: SUBSET-035 9.2.1.2}
