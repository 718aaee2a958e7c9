"""Rules for the layers under the messages: PROFIBUS FDL, SUBSET-057, SUBSET-056 and the load of SUBSET-059."""
