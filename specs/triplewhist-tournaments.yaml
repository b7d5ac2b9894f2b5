name: Whist tournaments that can be seated as triplewhist tournaments
description: Each game also splits the opponents into two kinds, and any two players meet once in each kind.
parameters: {v: 9}
sets: {Player: v}
given:
  tables: set(T for T in subsets(subsets(Player, 2), 2) if len(union(T)) == 4)
find:
  game: set of ((p, T) for p in Player for T in tables if p not in union(T))
exists:
  first_kind: set of ((p, T) for p in Player for T in tables if p not in union(T))
constraints:
  - all(count(T for p, T in game if p == q and x in union(T)) == 1 for q, x in permutations(Player, 2))
  - all(count(T for p, T in game if pair in T) == 1 for pair in subsets(Player, 2))
  - all(count(T for p, T in game if pair <= union(T) and pair not in T) == 2 for pair in subsets(Player, 2))
  # At each table, the opponents of the first kind are one of the two pairings that are not the partners'.
  - all(count(T for p, T in first_kind if p == q and union(T) == S) == count(T for p, T in game if p == q and union(T) == S)
        for q in Player for S in subsets(Player - {q}, 4))
  - not any(member in first_kind for member in game)
  - all(count(T for p, T in first_kind if pair in T) == 1 for pair in subsets(Player, 2))
