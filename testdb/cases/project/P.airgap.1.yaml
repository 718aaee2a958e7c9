format: 1
id: P.airgap.1
title: National data from a balise group reach their STM with the odometer reading
origin: project
source: STM Bench's own case, written from SUBSET-035 3.2.0. It is not UNISIG's
include: [shared.yaml]
purpose: >-
  After 100 m or more, the train passes a group with a packet 44 of 9 bytes for level NTC X. Only STM X may get it, and
  bit for bit. The reading must be at least 50 m, which leaves room for the antenna's place. A packet for level NTC Y
  then shows that STM Y can be reached. The standard sets no time, so each has 5 s.
balises:
  national data:
    - header: {M_MCOUNT: 255}
      packets:
        - Packet 44: {Q_DIR: 2, NID_XUSER: 102, NID_NTC: "${X}", DATA: "0xC0FFEE01"}
    - header: {M_MCOUNT: 255}
  national data for Y:
    - header: {M_MCOUNT: 255}
      packets:
        - Packet 44: {Q_DIR: 2, NID_XUSER: 102, NID_NTC: "${Y}", DATA: "0x3F0011FE"}
    - header: {M_MCOUNT: 255}
messages:
  # 2c809066 is NID_PACKET 44, Q_DIR 2, L_PACKET 72 and NID_XUSER 102.
  airgap data for Y: {packets: [STM-45: {M_DATA: "2c809066${Y.hex}3f0011fe"}]}
  airgap data: {packets: [STM-45: {D_ESTODO_BG: {min: 5000}, M_DATA: "2c809066${X.hex}c0ffee01"}]}
  any airgap data: {packets: [STM-45: {}]}
onboard:
  requirements: [SUBSET-035 10.11.1.1, SUBSET-035 10.11.1.2, SUBSET-035 10.11.1.3, SUBSET-058 7.2.22]
  start:
    stms: {X: {state: DA}, Y: {state: CS}}
    mode: SN
    level: NTC ${X}
  steps:
    - step: 1
      text: The train runs forward at 36 km/h for 10 s
      do: [{signal: motion, value: {speed: 36}}]
      expect:
        - {no_message: any airgap data, for: 10s, text: STM X gets no airgap data yet, clause: SUBSET-035 10.11.1.1}
    - step: 2
      text: The train passes the balise group
      do: [balises: national data]
      expect:
        - {message: airgap data, text: STM X gets the packet and the reading, clause: SUBSET-035 10.11.1.2}
        - {no_message: any airgap data, stm: Y, text: STM Y gets nothing, clause: SUBSET-035 10.11.1.1}
    - step: 3
      text: The train passes a group with data for level NTC Y
      do: [balises: national data for Y]
      expect:
        - {message: airgap data for Y, stm: Y, text: STM Y gets the packet, clause: SUBSET-035 10.11.1.1}
        - {no_message: any airgap data, text: STM X gets nothing, clause: SUBSET-035 10.11.1.1}
