"""The ground problem: atoms, terms over them, and a group. The engine sees only this."""
