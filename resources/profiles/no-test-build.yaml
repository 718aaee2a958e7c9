# An on-board that takes no `configure`, with one STM installed for each configuration that the cases need.
# Each case then gets the STM that fits it, and nobody has to reconfigure the on-board, but for a look-up table.
format: 1
name: On-board with no test build
options: {antenna_check: needed}
driver:
  id: "1234"
  running_number: "1234"
  train_data: {length: 400, brake_percentage: 135, max_speed: 160}
stms:
  - {nid_stm: 20, name: NTC-A}
  - {nid_stm: 21, name: NTC-B}
  - {nid_stm: 8, name: NTC-K, ker: true}
  - {nid_stm: 22, name: NTC-C}
  - {nid_stm: 32, name: DMI-2, dmi: 7a.2}
  - {nid_stm: 33, name: DMI-3, dmi: 7a.3}
  - {nid_stm: 34, name: DMI-4, dmi: 7a.4}
  - {nid_stm: 35, name: DMI-5, dmi: 7a.5}
  - {nid_stm: 38, name: DMI-8, dmi: 7a.8}
  - {nid_stm: 40, name: TITLE, entry_title: STM Simulator Data Entry}
  - {nid_stm: 41, name: VIEW, view_title: STM Simulator Data View}
  - nid_stm: 42
    name: ENTRY
    entry_title: STM Simulator Data Entry
    fields:
      - {id: 1, keyboard: enhanced_numeric, minimum: 0, maximum: 10}
      - {id: 2, keyboard: numeric, keep_zeros: false, minimum: 1, maximum: 1000}
      - {id: 3}
