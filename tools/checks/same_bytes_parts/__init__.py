"""The parts of tools/checks/same-bytes."""
