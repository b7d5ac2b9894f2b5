"""Pure functions from a circuit to a solver's model. Variable i + 1 is atom i in every model."""
