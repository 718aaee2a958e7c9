format: 1
id: 6e.1
title: A failed service brake is reported, and not backed up unless the STM asks
purpose: >-
  STM X applies the service brake without a back-up, and that brake fails. The on-board must tell the STM and not
  apply the emergency brake, until the STM itself commands it.
origin: unisig
identity: "006"
source: SUBSET-074-2-6 3.1.0, test case 6e.1, page 52
include: [shared.yaml]
messages:
  1:
    packets:
      - STM-15: {NID_STMSTATE: DA}
      - STM-128: {M_BIEB_CMD: 0b11, M_BISB_CMD: 0b01}
  2: {packets: [STM-136: {M_BIEB_STATUS: 0b10, M_BISB_STATUS: 0b00}]}
  3:
    packets:
      - STM-15: {NID_STMSTATE: DA}
      - STM-128: {M_BIEB_CMD: 0b11, M_BISB_CMD: 0b10}
  4:
    packets:
      - STM-15: {NID_STMSTATE: DA}
      - STM-128: {M_BIEB_CMD: 0b01, M_BISB_CMD: 0b11}
  service brake not failed: {packets: [STM-136: {M_BISB_STATUS: {not: 0b00}}]}
onboard:
  requirements:
    - SUBSET-035 5.3.1.1 (BIU command)
    - SUBSET-035 11.1.1.3 a
    - SUBSET-035 11.1.1.4
  applies: {service_brake: true}
  notes:
    - where: Step 3
      printed: The release goes to the train and the DMI.
      reading: So the command and its symbol outlast the failure of step 2, as they do in 6e.2.
    - where: Step 4
      printed: It comes 1 s after step 3.
      reading: >-
        It waits until the outputs of step 3 have been seen, which may take Ts5. Else the two could not be told apart on
        the DMI.
  start:
    stms: {X: {state: DA, connections: [biu]}}
    mode: SN
    level: NTC ${X}
    signals: {emergency_brake: false, service_brake: false}
  steps:
    - step: 1
      text: STM X applies the service brake, with no back-up
      do: [send: 1]
      expect:
        - signal: service_brake
          becomes: true
          until: T3
          text: The service brake is commanded
          clause: SUBSET-035 5.3.1.1
        - signal: dmi_status
          becomes: {brake: true}
          within: Ts3
          until: T3
          text: The DMI shows the brake symbol
          clause: DMI 3.6.0 8.2.2.3
        - signal: emergency_brake
          stays: false
          until: T4
          text: The emergency brake is not applied
          clause: SUBSET-035 11.1.1.4
        - ${emergency brake stays available}
    - step: 2
      text: The service brake fails
      at: T0 + 5s
      name: T2
      do: [{signal: service_brake_failed, value: true}]
      expect:
        - {message: 2, within: Ts4, text: The on-board tells that it has failed, clause: SUBSET-035 11.1.1.3 a}
    - step: 3
      text: STM X releases the service brake
      at: T0 + 10s
      name: T3
      do: [send: 3]
      expect:
        - signal: service_brake
          becomes: false
          until: END
          time: Treleased
          text: The command ends
          clause: SUBSET-035 5.3.1.1
        - signal: dmi_status
          becomes: {brake: false}
          within: Ts5
          until: T4
          time: Tgone
          text: The brake symbol is gone
          clause: DMI 3.6.0 8.2.2.3
        - no_message: service brake not failed
          until: END
          text: The status of the service brake stays "fail"
          clause: SUBSET-035 11.1.1.3 a
    - step: 4
      text: STM X applies the emergency brake
      at: max(T0 + 11s, Treleased, Tgone)
      name: T4
      do: [send: 4]
      expect:
        - signal: emergency_brake
          becomes: true
          until: END
          text: The emergency brake is commanded
          clause: SUBSET-035 5.3.1.1
        - signal: dmi_status
          becomes: {brake: true}
          within: Ts6
          until: END
          text: The DMI shows the brake symbol
          clause: DMI 3.6.0 8.2.2.3
  end:
    stms: {X: unchanged}
    mode: unchanged
    level: unchanged
    connections: {X: {biu: unchanged}}
    signals: {train_data: unchanged, emergency_brake: true, service_brake: unchanged}
    bench: {Service brake: failed, NTC isolation: unchanged}
