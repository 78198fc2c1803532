"""The parts of tools/checks/platforms."""
