format: 1
id: P.start.1
title: An STM starts up as far as CO
origin: project
source: STM Bench's own case, written from SUBSET-035 3.2.0. It is not UNISIG's
include: [shared.yaml]
purpose: >-
  From power-on, each side owes the other its version and a set of data. The bench's STM has version 4.9, which is
  compatible. The standard sets no time, so an answer has 5 s, and an STM 60 s to connect and to request CO.
messages:
  opening: {packets: [STM-1: {N_VERMAJOR: 4, N_VERMINOR: 9}, STM-15: {NID_STMSTATE: PO}]}
  any opening: {packets: [STM-1: {N_VERMAJOR: 4}, STM-15: {NID_STMSTATE: PO}]}
  functions: {packets: [STM-2: {}]}
  channel: {packets: [STM-31: {}]}
  mode and level: {packets: [STM-5: {M_LEVEL: L1, M_MODESTM: SB}]}
  language: {packets: [STM-30: {}]}
  override: {packets: [STM-7: {Q_OVR_STATUS: inactive}]}
  need: {packets: [STM-15: {NID_STMSTATE: PO}, STM-181: {}]}
  request for CO: {packets: [STM-15: {NID_STMSTATE: PO}, STM-13: {NID_STMSTATEREQUEST: CO}]}
  additional data: {packets: [STM-177: {}]}
  national values: {packets: [STM-178: {}]}
onboard:
  requirements:
    - SUBSET-035 7.1.2.2
    - SUBSET-035 10.1.1.4
    - SUBSET-035 10.1.1.5
    - SUBSET-035 10.4.1.8
    - SUBSET-035 10.4.1.9
    - SUBSET-035 10.5.1.1
    - SUBSET-035 10.6.1.1
    - SUBSET-035 10.10.2.3
    - SUBSET-035 16.2.1.2
  start:
    stms: {X: {state: NP}}
  steps:
    - step: 1
      text: STM X connects to the STM Control Function
      do: [connect: control, send: opening]
      expect:
        - {message: version, text: The on-board answers with its version, clause: SUBSET-035 7.1.2.2 b}
        - {message: functions, text: It sends the addresses of its functions, clause: SUBSET-035 10.1.1.4}
        - {message: channel, text: It names the active DMI channel, clause: SUBSET-035 10.1.1.5 b}
        - {message: mode and level, text: It reports SB in level 1, clause: SUBSET-035 10.5.1.1 b}
        - {message: language, text: It names the driver's language, clause: SUBSET-035 10.6.1.1 b}
        - {message: override, text: It reports that no override is active, clause: SUBSET-035 10.10.2.3 b}
    - step: 2
      text: STM X tells its data need and requests CO
      do: [send: need, send: request for CO]
      expect:
        - {message: order to CO, text: The on-board orders CO, clause: SUBSET-035 10.3.2.4 (A2)}
    - step: 3
      text: STM X reports CO
      do: [send: report of CO]
      expect:
        - {message: additional data, text: The on-board sends the Additional Data, clause: SUBSET-035 10.4.1.8 a}
        - {message: national values, text: It sends the National Values, clause: SUBSET-035 10.4.1.9 a}
  end: {stms: {X: CO}, clause: SUBSET-035 10.3.2.4}
stm:
  requirements: [SUBSET-035 7.1.2.1, SUBSET-035 8.2.1.3, SUBSET-035 8.2.1.4, SUBSET-035 9.3.1.4]
  start:
    stms: {X: {state: NP}}
  steps:
    - step: 1
      text: The STM is switched on. The on-board answers each connection
      do: [{signal: power, value: true}]
      expect:
        - message: any opening
          within: 60s
          time: T1
          text: The STM connects with its version and reports PO
          clause: SUBSET-035 7.1.2.1
        - state_reports: every_message
          until: END
          text: Each message has a state report, on every connection
          clause: SUBSET-035 9.3.1.4 b
    - step: 2
      text: The connection is established
      at: T1
      expect:
        - {message: need, text: The STM tells whether it needs data, clause: SUBSET-035 8.2.1.4}
        - {message: request for CO, within: 60s, text: It requests CO, clause: SUBSET-035 8.2.1.6}
    - step: 3
      text: The on-board orders CO
      do: [send: order to CO]
      expect:
        - {message: report of CO, within: 10s, text: The STM reports CO, clause: SUBSET-035 9.2.1.2 (2)}
  end: {stms: {X: CO}, connections: {X: {control: open}}, clause: SUBSET-035 9.2.1.2}
