format: 1
id: P.brake.2
title: The active STM applies and releases the service brake
origin: project
source: STM Bench's own case, written from SUBSET-035 3.2.0. It is not UNISIG's
include: [shared.yaml]
purpose: >-
  The on-board must pass on both kinds of service brake command. While the service brake works, neither may bring the
  emergency brake, which is then shown to work. The standard sets no time, so each output has 5 s.
messages:
  apply: {packets: [STM-15: {NID_STMSTATE: DA}, STM-128: {M_BIEB_CMD: keep, M_BISB_CMD: "${command}"}]}
  release: {packets: [STM-15: {NID_STMSTATE: DA}, STM-128: {M_BIEB_CMD: keep, M_BISB_CMD: release}]}
  emergency brake: {packets: [STM-15: {NID_STMSTATE: DA}, STM-128: {M_BIEB_CMD: apply}]}
  no emergency brake: {packets: [STM-15: {NID_STMSTATE: DA}, STM-128: {M_BIEB_CMD: release}]}
onboard:
  requirements: [SUBSET-035 5.2.5.1, SUBSET-035 11.1.1.2, SUBSET-035 11.1.1.4, SUBSET-058 8.1.15]
  applies: {service_brake: true}
  variants:
    - - {name: no back-up, values: {command: apply}}
      - {name: with back-up, values: {command: apply-or-EB}}
  start:
    stms: {X: {state: DA, connections: [biu]}}
    mode: SN
    level: NTC ${X}
    signals: ${no brake}
  steps:
    - step: 1
      text: STM X commands the service brake
      do: [send: apply]
      expect:
        - {signal: service_brake, becomes: true, for: 8s, clause: SUBSET-035 5.2.5.1}
        - {signal: emergency_brake, stays: false, until: Temergency, clause: SUBSET-035 11.1.1.4}
    - step: 2
      text: STM X releases the service brake
      do: [send: release]
      expect:
        - {signal: service_brake, becomes: false, for: 6s, clause: SUBSET-035 5.2.5.1}
    - step: 3
      text: STM X commands the emergency brake
      name: Temergency
      do: [send: emergency brake]
      expect:
        - {signal: emergency_brake, becomes: true, clause: SUBSET-035 5.2.5.1}
    - step: 4
      text: STM X releases it
      do: [send: no emergency brake]
      expect:
        - {signal: emergency_brake, becomes: false, clause: SUBSET-035 5.2.5.1}
  end: {stms: {X: DA}, signals: "${no brake}", clause: SUBSET-035 5.2.5.1}
