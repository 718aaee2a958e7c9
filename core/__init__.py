"""Protocol, engine and reference devices: no Qt, sockets, files, threads or clock."""
