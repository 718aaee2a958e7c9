format: 1
id: 6i.2
title: Airgap data from the RBC reach the STM with the position of their balise group
purpose: >-
  At 100 km/h the train passes a linked balise group. 10 s later the RBC sends a packet 44 that refers to that group.
  The on-board must pass it on whole, with the odometer reading of the group and not of the present place.
origin: unisig
identity: "006"
source: SUBSET-074-2-6 3.1.0, test case 6i.2, page 111
include: [shared.yaml]
balises:
  B1 and B2:
    - header: &linked {Q_UPDOWN: 1, M_VERSION: 0b0100000, Q_MEDIA: 0, M_DUP: 0, M_MCOUNT: 255, Q_LINK: 1}
    - header: *linked
messages:
  # 2c816066 is NID_PACKET 44, Q_DIR 2, L_PACKET 176 and NID_XUSER 102.
  3: {packets: [STM-45: {M_DATA: "2c816066${X.hex}${airgap data}"}]}
onboard:
  requirements:
    - SUBSET-035 10.11.1.1
    - SUBSET-035 10.11.1.2
    - SUBSET-035 10.11.1.3
    - SUBSET-026 3.15.6.5
    - SUBSET-026 7.4.2.11
  notes:
    - where: Telegrams R0, R1 and R2
      printed: An RBC asks for position reports, gets one for the group, and sends the packet.
      reading: >-
        The bench plays no RBC. The input rbc_data, or the operator with an RBC in session, stands in for R2. The
        position report R1 is not judged, and its time T1 is Ts17 after the group.
    - where: Step 2
      printed: It comes at T0 + 2 s.
      reading: >-
        It comes 2 s after message 1 was seen, so that this is from before the group whatever the odometer's cycle.
    - where: Message 3
      printed: N_LITER is 21, and 22 bytes follow.
      reading: It is 22, as in 6i.1.
  start:
    stms: {X: {state: DA}}
    mode: SN
    level: NTC ${X}
    speed: 100
    inputs: {traction: true, direction: forward}
  steps:
    - step: 1
      text: The train runs at 100 km/h
      expect:
        - {message: reading, time: Tbefore, text: The odometer gives a reading, clause: SUBSET-035 12.1.1.2}
    - {step: 2, text: The train passes the group, at: Tbefore + 2s, name: Tgroup, do: [balises: B1 and B2]}
    - step: 3
      text: The train runs on
      at: Tgroup + Ts17 + 0.5s
      expect:
        - {message: reading, time: Tafter, text: The odometer gives a reading, clause: SUBSET-035 12.1.1.2}
    - step: 4
      text: The RBC sends airgap data for level NTC X
      at: Tgroup + Ts17 + 10s
      do: [{signal: rbc_data, value: {nid_ntc: "${X}", data: "${airgap data}"}}]
      expect:
        - message: 3
          compare: [Tbefore.D_EST <= D_ESTODO_BG <= Tafter.D_EST]
          text: STM X gets the packet, with the place of the group
          clause: SUBSET-035 10.11.1.1, 10.11.1.2, 10.11.1.3
  end:
    stms: {X: unchanged}
    mode: unchanged
    level: unchanged
    bench: {NTC isolation: unchanged}
