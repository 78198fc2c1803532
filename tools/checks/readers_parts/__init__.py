"""Has other people's programs read meshes before and after a renumbering. See docs/readers.md."""
