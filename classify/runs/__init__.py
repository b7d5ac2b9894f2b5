"""Running a plan: on threads, in parts, from a run directory, or on a cluster."""
