"""A train on a track, for cases and free play. Distances are in metres, and speeds in m/s unless marked km/h."""
