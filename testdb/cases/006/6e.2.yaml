format: 1
id: 6e.2
title: A failed service brake is backed up by the emergency brake
purpose: >-
  STM X applies the service brake and asks for a back-up. When that brake fails, the on-board must apply the emergency
  brake by itself.
origin: unisig
identity: "006"
source: SUBSET-074-2-6 3.1.0, test case 6e.2, page 58
include: [shared.yaml]
messages:
  1:
    packets:
      - STM-15: {NID_STMSTATE: DA}
      - STM-128: {M_BIEB_CMD: 0b11, M_BISB_CMD: 0b00}
  failure: {packets: [STM-136: {M_BIEB_STATUS: 0b10, M_BISB_STATUS: 0b00}]}
onboard:
  requirements:
    - SUBSET-035 5.3.1.1 (BIU command)
    - SUBSET-035 11.1.1.3 a
    - SUBSET-035 11.1.1.4
  applies: {service_brake: true}
  notes:
    - where: Step 2, DMI
      printed: The emergency brake is indicated.
      reading: One symbol stands for both brakes, and it is there since step 1. It must stay.
    - where: End conditions
      printed: The status of the service brake is "fail".
      reading: The on-board tells that by STM-136, which step 2 expects as in 6e.1.
  start:
    stms: {X: {state: DA, connections: [biu]}}
    mode: SN
    level: NTC ${X}
    signals: {emergency_brake: false, service_brake: false}
  steps:
    - step: 1
      text: STM X applies the service brake, with the emergency brake as its back-up
      do: [send: 1]
      expect:
        - signal: service_brake
          becomes: true
          until: END
          text: The service brake is commanded
          clause: SUBSET-035 5.3.1.1
        - signal: dmi_status
          becomes: {brake: true}
          within: Ts3
          until: T2
          text: The DMI shows the brake symbol
          clause: DMI 3.6.0 8.2.2.3
        - ${emergency brake stays available}
    - step: 2
      text: The service brake fails
      at: T0 + 5s
      name: T2
      do: [{signal: service_brake_failed, value: true}]
      expect:
        - signal: emergency_brake
          becomes: true
          within: Ts7
          until: END
          text: The on-board applies the emergency brake
          clause: SUBSET-035 11.1.1.4
        - signal: dmi_status
          shows: {brake: true}
          within: Ts8
          until: END
          text: The DMI shows the brake symbol
          clause: DMI 3.6.0 8.2.2.3
        - {message: failure, text: The on-board tells that the service brake has failed, clause: SUBSET-035 11.1.1.3 a}
  end:
    stms: {X: unchanged}
    mode: unchanged
    level: unchanged
    connections: {X: {biu: unchanged}}
    signals: {train_data: unchanged, emergency_brake: true, service_brake: true}
    bench: {Train state: standstill, Service brake: failed, Cab and NTC isolation: unchanged}
