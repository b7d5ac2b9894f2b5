"""From a ground problem to a plan, and from a plan to jobs."""
