"""The parts of tools/checks/calculix."""
