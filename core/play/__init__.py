"""Free play: the bench plays the partner with its reference devices, and the engineer steps in (docs/free-play.md)."""
