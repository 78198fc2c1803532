"""The parts of tools/checks/labels."""
