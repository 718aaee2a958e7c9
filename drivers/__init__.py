"""What touches the outside: links, wires and their ports."""
