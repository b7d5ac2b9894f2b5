"""The groups of a spec, and the proof that the spec is invariant under them."""
