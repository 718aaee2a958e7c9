"""From YAML files to procedures. Other packages use `testdb.library` and `testdb.profiles`."""
