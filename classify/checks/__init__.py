"""Checks on objects and catalogues that do not trust the search."""
