"""The expression language: parsing, evaluation, and grounding to a circuit."""
