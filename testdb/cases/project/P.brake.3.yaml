format: 1
id: P.brake.3
title: A failed service brake is reported, and backed up where the STM asks
origin: project
source: STM Bench's own case, written from SUBSET-035 3.2.0. It is not UNISIG's
include: [shared.yaml]
purpose: >-
  The on-board must tell the STM that the service brake has failed. It then applies the emergency brake in its place,
  but only for the command that asks for that. The standard sets no time, so each output has 5 s.
messages:
  failed: {packets: [STM-136: {M_BIEB_STATUS: available, M_BISB_STATUS: {one_of: [fail, unavailable]}}]}
  apply: {packets: [STM-15: {NID_STMSTATE: DA}, STM-128: {M_BIEB_CMD: keep, M_BISB_CMD: apply}]}
  apply with back-up: {packets: [STM-15: {NID_STMSTATE: DA}, STM-128: {M_BIEB_CMD: keep, M_BISB_CMD: apply-or-EB}]}
  release: {packets: [STM-15: {NID_STMSTATE: DA}, STM-128: {M_BIEB_CMD: release, M_BISB_CMD: release}]}
  mended: {packets: [STM-136: {M_BIEB_STATUS: available, M_BISB_STATUS: available}]}
onboard:
  requirements: [SUBSET-035 11.1.1.3, SUBSET-035 11.1.1.4, SUBSET-058 8.1.15]
  applies: {service_brake: true}
  start:
    stms: {X: {state: DA, connections: [biu]}}
    mode: SN
    level: NTC ${X}
    signals: ${no brake}
  steps:
    - step: 1
      text: The service brake fails
      do: [{signal: service_brake_failed, value: true}]
      expect:
        - {message: failed, text: The on-board tells STM X of the failure, clause: SUBSET-035 11.1.1.3}
    - step: 2
      text: STM X commands the service brake with no back-up
      do: [send: apply]
      expect:
        - {signal: emergency_brake, stays: false, clause: SUBSET-035 11.1.1.4}
    - step: 3
      text: STM X commands the service brake with the emergency brake as back-up
      do: [send: apply with back-up]
      expect:
        - {signal: emergency_brake, becomes: true, for: 8s, clause: SUBSET-035 11.1.1.4}
    - step: 4
      text: STM X releases both brakes
      do: [send: release]
      expect:
        - {signal: emergency_brake, becomes: false, clause: SUBSET-035 5.2.5.1}
    - step: 5
      text: The service brake works again
      do: [{signal: service_brake_failed, value: false}]
      expect:
        - {message: mended, text: The on-board tells STM X so, clause: SUBSET-035 11.1.1.3}
