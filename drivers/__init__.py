"""Links to a device, and the session that runs cases over them."""
