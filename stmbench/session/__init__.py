"""The session: it joins desk, engine, monitor and recording. Internal."""
