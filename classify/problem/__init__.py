"""The ground problem: atoms, a circuit over them, and a group. The engine sees only this."""
