format: 1
id: P.juridical.1
title: The juridical data of an STM reach the recorder
origin: project
source: STM Bench's own case, written from SUBSET-035 3.2.0. It is not UNISIG's
include: [shared.yaml]
purpose: >-
  The on-board must forward national juridical data unchanged, and an STM that records through the on-board must send
  them. The monitor compares the time stamps of two events. SUBSET-035 sets no time, so each output has 5 s.
messages:
  record: {packets: [STM-15: {NID_STMSTATE: DA}, STM-161: {T_JD: 1000, M_DATA: "0123456789"}]}
  any record: {packets: [STM-15: {NID_STMSTATE: DA}, STM-161: {}]}
onboard:
  requirements: [SUBSET-035 5.2.6.1, SUBSET-035 14.1.1.1]
  applies: {juridical_data: true}
  start:
    stms: {X: {state: DA, connections: [juridical]}}
    mode: SN
    level: NTC ${X}
  steps:
    - step: 1
      text: STM X sends five bytes for the recorder
      do: [send: record]
      expect:
        - signal: jru
          shows: {event: packet, nid_stm: "${X}", packet: 161, data: "0123456789"}
          text: The recorder has the bytes 01 23 45 67 89 from STM ${X}
          clause: SUBSET-035 14.1.1.1
stm:
  requirements: [SUBSET-035 5.2.6.1, SUBSET-035 14.1.1.3, SUBSET-058 7.9.1]
  applies: {juridical_data: true}
  start:
    stms: {X: {state: DA, connections: [juridical]}}
    mode: SN
    level: NTC ${X}
  steps:
    - step: 1
      text: Something happens that the national system must record
      do: [{signal: national, value: {action: record}}]
      expect:
        - {message: any record, text: The STM sends juridical data, clause: SUBSET-035 5.2.6.1}
    - step: 2
      text: It happens again
      at: T0 + 20s
      do: [{signal: national, value: {action: record}}]
      expect:
        - {message: any record, text: The STM sends juridical data, clause: SUBSET-035 5.2.6.1}
