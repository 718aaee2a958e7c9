format: 1
id: P.status.1
title: Every STM is told of a new language
origin: project
source: STM Bench's own case, written from SUBSET-035 3.2.0. It is not UNISIG's
include: [shared.yaml]
purpose: The driver changes from English to German and back. The standard sets no time, so each message has 5 s.
messages:
  German: {packets: [STM-30: {NID_DRV_LANG: de}]}
  English: {packets: [STM-30: {NID_DRV_LANG: en}]}
onboard:
  requirements: [SUBSET-035 10.6.1.1]
  start:
    stms: {X: {state: CS}, Y: {state: PO}}
    inputs: {language: en}
  steps:
    - step: 1
      text: The driver selects German
      do: [{signal: language, value: de}]
      expect:
        - {message: German, text: STM X is told of the language, clause: SUBSET-035 10.6.1.1 a}
        - {message: German, stm: Y, text: STM Y is told so too, clause: SUBSET-035 10.6.1.1 a}
    - step: 2
      text: The driver selects English again
      do: [{signal: language, value: en}]
      expect:
        - {message: English, text: STM X is told of the language, clause: SUBSET-035 10.6.1.1 a}
