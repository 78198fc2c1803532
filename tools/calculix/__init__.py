"""The parts of tools/check-calculix."""
