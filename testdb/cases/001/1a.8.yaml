format: 1
id: 1a.8
title: The driver is told that the STM is not available while it stays in CO
purpose: >-
  The mission starts in level NTC X while STM X is still in CO. The DMI must say that it is not available, until it
  has requested and reported CS.
origin: unisig
identity: "001"
source: SUBSET-074-2-1 3.1.0, test case 1a.8, page 68
include: [shared.yaml]
onboard:
  requirements:
    - SUBSET-035 10.1.1.1
    - SUBSET-035 10.1.1.2
    - SUBSET-035 10.1.1.3
    - SUBSET-035 10.2.1.1
    - SUBSET-035 10.2.1.2 c
    - SUBSET-035 10.3.3.8
  notes:
    - ${note on the level list}
    - ${note on the data entry}
    - where: Steps 2 and 3
      printed: Their inputs come at 5 s and 15 s.
      reading: The data entry may take longer than that. Step 2 follows it, and step 3 comes 10 s after step 2.
    - where: End conditions
      printed: The STM is in CS.
      reading: >-
        In SN its report of CS brings the order to DA (SUBSET-035 10.3.2.4, A9). Step 4 expects that, and step 4a
        follows it.
    - where: End conditions
      printed: The command of the emergency brake is unchanged.
      reading: >-
        SUBSET-035 10.3.3.4 applies it in step 2, which is judged there. 10.3.3.6 does not say when it ends in this
        case, so it is not judged at the end.
  start:
    stms: {X: {state: CO, connections: [dmi, tiu, biu, juridical]}}
  steps:
    - step: 1
      text: The driver selects level NTC X
      do: [press: "level:NTC ${X}"]
      expect:
        - ${list closed}
        - {message: SB in level NTC, within: Ts3, text: The on-board reports the level, clause: SUBSET-035 10.5.1.1 a}
    - {run: data entry, with: {after: 1, state: CO}}
    - step: 2
      text: The driver presses Start and acknowledges SN
      name: Tnational
      do: [press: start, press: ack]
      expect:
        - {message: SN in level NTC, within: Ts9, text: The on-board reports SN, clause: SUBSET-035 10.5.1.1 a}
        - signal: dmi_texts
          becomes: {contains: [text: "${X.name} is not available"]}
          within: Ts24
          until: Treported
          text: The DMI shows "${X.name} is not available"
          clause: SUBSET-035 10.3.3.8
        - {signal: emergency_brake, becomes: true, text: The emergency brake is applied, clause: SUBSET-035 10.3.3.4}
    - step: 3
      text: STM X requests CS
      at: Tnational + 10s
      do: [send: CS request]
      expect:
        - message: CS order
          within: Ts17
          time: T1
          text: The on-board orders it to CS
          clause: SUBSET-035 10.3.2.4 (A4a)
    - step: 4
      text: STM X reports CS
      at: T1 + 3s
      name: Treported
      do: [send: CS report]
      expect:
        - signal: dmi_texts
          becomes: {without: {text: "${X.name} is not available"}}
          within: Ts25
          until: END
          text: The message is gone
          clause: SUBSET-035 10.3.3.8
        - {message: DA order, time: Tordered, text: The on-board orders STM X to DA, clause: SUBSET-035 10.3.2.4 (A9)}
    - {step: 4a, text: STM X reports DA, at: Tordered + 4s, do: [send: DA report]}
  end:
    stms: {X: DA}
    mode: SN
    level: NTC ${X}
    signals: {train_data: valid, train_commands: unchanged, traction_cut_off: unchanged, service_brake: unchanged}
    bench: {Train state: standstill, Inputs of the train and brake interfaces: unchanged}
