# The sequences of docs/reference/new-terms.md, which sequences.py reruns.
# The terms under `entry` are from the OEIS (https://oeis.org, CC BY-SA 4.0), as it stood at the
# commit `read_at` of https://github.com/oeis/oeisdata. They start at n = `offset`, and those under
# `new` follow them. A command runs in the folder `sequences`, with n in place of N, and `key` says
# which of the numbers that it prints is the term.

A058105:
  counts: Commutative semigroups with a trivial group
  read_at: 72c53dd50967ac7166f7d31bf79be95174ec5bc6
  offset: 0
  entry: [1, 1, 3, 9, 39, 201, 1258, 10013, 142755]
  new: [9702785]
  first: {command: classify A058105.yaml -p n=N, key: classes}
  second: {command: semigroups N commutative, key: asymmetric}

A058112:
  counts: Bands
  read_at: 1adc65f9f1fda16f4c380b63a2d49e283518ee11
  offset: 0
  entry: [1, 1, 3, 10, 46, 251, 1682, 13213, 119826, 1228712]
  new: [14020041]
  first: {command: classify bands.yaml -p n=N, key: classes}
  second: {command: semigroups N idempotent, key: classes}

A058115:
  counts: Bands with a trivial group
  read_at: 72c53dd50967ac7166f7d31bf79be95174ec5bc6
  offset: 0
  entry: [1, 1, 1, 3, 12, 68, 502, 4158]
  new: [39385, 414975, 4819982]
  first: {command: classify A058115.yaml -p n=N, key: classes}
  second: {command: semigroups N idempotent, key: asymmetric}

A058122:
  counts: Self-converse bands
  read_at: 72c53dd50967ac7166f7d31bf79be95174ec5bc6
  offset: 0
  entry: [1, 1, 1, 2, 6, 19, 68, 285]
  new: [1376, 7510, 46139]
  first: {command: classify A058122.yaml -p n=N, key: classes}
  second: {command: semigroups N idempotent, key: self_converse}

A058134:
  counts: Commutative monoids with a trivial group
  read_at: 72c53dd50967ac7166f7d31bf79be95174ec5bc6
  offset: 1
  entry: [1, 2, 4, 13, 49, 247, 1486]
  new: [11443, 153921]
  first: {command: classify A058134.yaml -p n=N, key: classes}
  second: {command: semigroups N commutative monoid, key: asymmetric}

A058135:
  counts: Self-converse monoids with a trivial group
  read_at: 72c53dd50967ac7166f7d31bf79be95174ec5bc6
  offset: 1
  entry: [1, 2, 4, 13, 54, 322, 2545]
  new: [36118]
  first: {command: classify A058135.yaml -p n=N, key: classes}
  second: {command: semigroups N monoid, key: asymmetric_self_converse}

A058138:
  counts: Monoids with two idempotents
  read_at: 72c53dd50967ac7166f7d31bf79be95174ec5bc6
  offset: 2
  entry: [1, 3, 9, 32, 219, 5585]
  new: [1231160]
  first: {command: classify A058138.yaml -p n=N, key: classes}
  second: {command: semigroups N monoid idempotents=2, key: classes}

A058139:
  counts: Monoids with three idempotents
  read_at: 72c53dd50967ac7166f7d31bf79be95174ec5bc6
  offset: 3
  entry: [3, 14, 63, 406, 3331]
  new: [63221]
  first: {command: classify A058139.yaml -p n=N, key: classes}
  second: {command: semigroups N monoid idempotents=3, key: classes}

A058141:
  counts: Monoids with two idempotents and a trivial group
  read_at: 72c53dd50967ac7166f7d31bf79be95174ec5bc6
  offset: 2
  entry: [1, 3, 6, 14, 124, 4510]
  new: [1185584]
  first: {command: classify A058141.yaml -p n=N, key: classes}
  second: {command: semigroups N monoid idempotents=2, key: asymmetric}

A084656:
  counts: Connected claw-free cubic graphs on 2n vertices
  read_at: 470a952bc199511063c56b8412ba40761c269775
  offset: 1
  entry: [0, 1, 1, 1, 1, 3, 3, 5, 11, 15, 27, 54, 94, 181, 369, 731, 1502, 3187]
  new: [6914, 15025]
  first: {command: classify A084656.yaml -p n=N, key: classes}
  second: {command: python by_nauty.py claw-free N, key: connected}

A084657:
  counts: 2-connected claw-free cubic graphs on 2n vertices
  read_at: 470a952bc199511063c56b8412ba40761c269775
  offset: 1
  entry: [0, 1, 1, 1, 1, 3, 2, 4, 8, 10, 16, 34, 51, 99, 198]
  new: [379, 770, 1634, 3538, 7754]
  first: {command: classify A084657.yaml -p n=N, key: classes}
  second: {command: python by_nauty.py claw-free N, key: biconnected}

A283627:
  counts: Labelled 0/1 matrices of side n² whose square has 1 everywhere
  read_at: 571197984aeda7b8b680fe3a1f6a43f9898cd441
  offset: 1
  entry: [1, 12, 1330560]
  new: [70525494014976000]
  first: {command: classify A283627.yaml -p n=N, key: labelled}
  second: {command: classify A283627-groupoids.yaml -p n=N, key: labelled}

A293606:
  counts: Antichains of weight n
  read_at: 571197984aeda7b8b680fe3a1f6a43f9898cd441
  offset: 0
  entry: [1, 1, 2, 3, 6, 9, 20, 33, 72, 139]
  new: [313, 669, 1626, 3864, 10013]
  first: {command: classify A293606.yaml -p n=N, key: classes}
  second: {command: python by_nauty.py set-systems N, key: antichains}

A306007:
  counts: Intersecting antichains of weight n
  read_at: 571197984aeda7b8b680fe3a1f6a43f9898cd441
  offset: 0
  entry: [1, 1, 1, 1, 2, 2, 6, 6, 14, 22]
  new: [41, 68, 146, 257, 537]
  first: {command: classify A306007.yaml -p n=N, key: classes}
  second: {command: python by_nauty.py set-systems N, key: intersecting_antichains}

A326221:
  counts: Digraphs, with loops allowed, that have a Hamiltonian path
  read_at: 5d3c6f683f5e0f2876df39773b7e49710c4f5f80
  offset: 0
  entry: [0, 0, 7, 74, 2395]
  new: [255978, 91360708]
  first: {command: classify A326221.yaml -p n=N, key: classes}
  second: {command: python by_burnside.py paths N, key: with_loops}

A326970:
  counts: Labelled covers of n points whose dual is an antichain with repeats allowed
  read_at: b1d9b50276e9921a9936dc6a0408bf345aa1a4b2
  offset: 0
  entry: [1, 1, 3, 43, 19251, 2010422827]
  new: [9219217442723079219]
  first: {command: classify count A326973.yaml -p n=N --by counting, key: labelled}
  second: {command: python by_burnside.py covers N, key: labelled_weak}

A326973:
  counts: Covers of n points whose dual is an antichain with repeats allowed
  read_at: 571197984aeda7b8b680fe3a1f6a43f9898cd441
  offset: 0
  entry: [1, 1, 3, 19, 1243]
  new: [17455827, 12807427197458389]
  first: {command: classify count A326973.yaml -p n=N --by counting, key: classes}
  second: {command: python by_burnside.py covers N, key: weak}

A326974:
  counts: Covers of n points whose dual is an antichain
  read_at: 571197984aeda7b8b680fe3a1f6a43f9898cd441
  offset: 0
  entry: [1, 1, 2, 16, 1212]
  new: [17451904, 12807427111721376]
  first: {command: classify count A326974.yaml -p n=N --by counting, key: classes}
  second: {command: python by_burnside.py covers N, key: strict}

A327019:
  counts: Families of weight n whose dual is an antichain
  read_at: 72c53dd50967ac7166f7d31bf79be95174ec5bc6
  offset: 0
  entry: [1, 1, 1, 1, 2, 2, 5, 7, 15, 26, 61]
  new: [119, 304, 709, 1897]
  first: {command: classify A327019.yaml -p n=N, key: classes}
  second: {command: python by_nauty.py set-systems N, key: isolating}

A351730:
  counts: Labelled bands
  read_at: 571197984aeda7b8b680fe3a1f6a43f9898cd441
  offset: 0
  entry: [1, 1, 4, 35, 604, 16727, 681232, 38187291, 2810370122, 261999605819]
  new: [30093031837500]
  first: {command: classify bands.yaml -p n=N, key: labelled}
  second: {command: semigroups N idempotent, key: labelled}

A362384:
  counts: Operations with x(yz) = xz
  read_at: 571197984aeda7b8b680fe3a1f6a43f9898cd441
  offset: 0
  entry: [1, 1, 4, 12, 81, 934, 23703, 1219177]
  new: [131298361]
  first: {command: classify A362384.yaml -p n=N, key: classes}
  second: {command: python by_burnside.py columns N, key: all}

A362642:
  counts: Operations with (xy)y = x and x(yz) = xy
  read_at: 6efd63d2d9936e3414a591e2cd3c47dd00bc855e
  offset: 0
  entry: [1, 1, 2, 4, 13, 47, 255, 1810, 18471, 266931]
  new: [5589704]
  first: {command: classify A362642.yaml -p n=N, key: classes}
  second: {command: tables N columns 'xy*y* x' 'xyz** xy*', key: classes}

A368095:
  counts: Families of weight n with distinct representatives
  read_at: 48346aef6afb834865422fb0dd6f95d8cee1d55a
  offset: 0
  entry: [1, 1, 2, 4, 8, 17, 39, 86, 208, 508, 1304]
  new: [3439, 9482, 26904, 79291]
  first: {command: classify A368095.yaml -p n=N, key: classes}
  second: {command: python by_nauty.py set-systems N, key: with_representatives}
