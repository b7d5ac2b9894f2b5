"""Catalogues from anywhere: reading them, and checking them with a second labeller."""
