# What the cases of identity 009 in SUBSET-074-2 3.1.0 have in common. Model-labelled transcription.
format: 1
messages:
  order to FA:
    packets:
      - STM-14: {NID_STMSTATEORDER: FA}
  report of FA:
    via: control
    packets:
      - STM-15: {NID_STMSTATE: FA}
balises:
  # The default National Values (SUBSET-026 A.3.2), but the driver may change the adhesion factor.
  adhesion allowed:
    - header: {M_MCOUNT: 255}
      packets:
        - Packet 3:
            {V_NVSHUNT: 6, V_NVSTFF: 8, V_NVONSIGHT: 6, V_NVLIMSUPERV: 20, V_NVUNFIT: 20, V_NVREL: 8,
             Q_NVSBTSMPERM: 1, Q_NVEMRRLS: 0, Q_NVGUIPERM: 0, Q_NVSBFBPERM: 0, Q_NVINHSMICPERM: 0, V_NVALLOWOVTRP: 0,
             V_NVSUPOVTRP: 6, T_NVOVTRP: 60, M_NVCONTACT: 2, T_NVCONTACT: 255, M_NVDERUN: 1, Q_NVDRIVER_ADHES: 1,
             A_NVMAXREDADH1: 20, A_NVMAXREDADH2: 14, A_NVMAXREDADH3: 14, Q_NVLOCACC: 12, M_NVAVADH: 0, M_NVEBCL: 9,
             Q_SCALE: 1, D_NVROLL: 2, D_NVOVTRP: 200, D_NVPOTRP: 200, D_NVSTFF: 32767, Q_DIR: 1, D_VALIDNV: now,
             Q_NVKINT: 0}
    - header: {M_MCOUNT: 255}
values:
  failed: {contains: [{text: "${X.name} failed"}]}
  not available: {contains: [{text: "${X.name} is not available"}]}
  nothing amiss:
    emergency_brake: false
    service_brake: false
    dmi_texts: {without: {text: {one_of: ["${X.name} failed", "${X.name} is not available"]}}}
  each state that is not active:
    - {name: STM in PO, values: {start: {state: PO}}}
    - {name: STM in CO, values: {start: {state: CO}}}
    - {name: STM in DE, values: {start: {state: DE, needs_data: true}}}
    - {name: STM in CS, values: {start: {state: CS}}}
    - {name: STM in HS, values: {start: {state: HS}}}
