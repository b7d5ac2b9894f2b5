name: Triplewhist tournaments for v = 4m + 1 players
description: A table of four splits into pairs in three ways, the partners and two kinds of opponents. Any two players meet once in each way.
parameters: {v: 9}
sets: {Player: v}
given:
  seatings: set(seating for a, b, c, d in subsets(Player, 4)
                for seating in permutations([{{a, b}, {c, d}}, {{a, c}, {b, d}}, {{a, d}, {b, c}}], 3))
find:
  game: set of ((p, S) for p in Player for S in seatings if p not in union(S[0]))
constraints:
  - all(count(S for p, S in game if p == q and x in union(S[0])) == 1 for q, x in permutations(Player, 2))
  - all(count(S for p, S in game if pair in S[0]) == 1 for pair in subsets(Player, 2))
  - all(count(S for p, S in game if pair in S[1]) == 1 for pair in subsets(Player, 2))
  - all(count(S for p, S in game if pair in S[2]) == 1 for pair in subsets(Player, 2))
