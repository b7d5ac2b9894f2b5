"""The solvers that list completions, one to a file."""
