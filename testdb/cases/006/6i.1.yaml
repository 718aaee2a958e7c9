format: 1
id: 6i.1
title: Airgap data from a lone balise reach the STM with its position
purpose: >-
  At 100 km/h the train passes a single balise with a packet 44 for the reverse direction. The on-board cannot tell
  the direction of that balise, and must pass the packet on whole, with the odometer reading of the place.
origin: unisig
identity: "006"
source: SUBSET-074-2-6 3.1.0, test case 6i.1, page 101
include: [shared.yaml]
balises:
  B1:
    - header: ${header}
      packets:
        - Packet 44: {Q_DIR: 0, NID_XUSER: 102, NID_NTC: "${X}", DATA: "0x${airgap data}"}
messages:
  # 2c016066 is NID_PACKET 44, Q_DIR 0, L_PACKET 176 and NID_XUSER 102.
  2: {packets: [STM-45: {M_DATA: "2c016066${X.hex}${airgap data}"}]}
onboard:
  requirements:
    - SUBSET-035 10.11.1.1
    - SUBSET-035 10.11.1.2
    - SUBSET-035 10.11.1.3
    - SUBSET-026 3.6.3.1.4.1
    - SUBSET-026 3.15.6.5
    - SUBSET-026 7.4.2.11
  notes:
    - ${note on the readings}
    - where: Step 3
      printed: The place in message 2 lies between messages 1 and 3.
      reading: Message 2 has 5 s, and may come after message 3. So step 3a compares the two.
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
    - step: 2
      text: The train passes the balise
      at: Tbefore + 0.5s
      do: [balises: B1]
      expect:
        - message: 2
          compare: [D_ESTODO_BG >= Tbefore.D_EST]
          time: Tdata
          text: STM X gets the packet, with a place beyond the first reading
          clause: SUBSET-035 10.11.1.1, 10.11.1.2
    - step: 3
      text: The train runs on
      at: Tbefore + 2s
      expect:
        - {message: reading, time: Tafter, text: The odometer gives a reading, clause: SUBSET-035 12.1.1.2}
    - step: 3a
      text: Both the packet and that reading have come
      at: max(Tdata, Tafter)
      expect:
        - message: reading
          compare: [Tdata.D_ESTODO_BG <= Tafter.D_EST <= D_EST]
          text: The odometer had passed that place in step 3
          clause: SUBSET-035 10.11.1.3
  end:
    stms: {X: unchanged}
    mode: unchanged
    level: unchanged
    bench: {Train state and the inputs of the train interface: unchanged}
