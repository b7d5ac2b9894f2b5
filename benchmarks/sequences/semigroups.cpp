// Counts semigroups by their symmetries, with the propagation and the test for least tables of the
// baseline in ../tables.cpp. It shares no code with the engine.
//   semigroups N [commutative] [idempotent] [monoid] [idempotents=K]      for N from 2 to 15
#include <algorithm>
#include <cstdint>

#define main baseline_main
#include "../tables.cpp"
#undef main

int wanted_idempotents;  // 0 for any number
uint64_t labelled, asymmetric, self_converse, asymmetric_self_converse, relabellings = 1;

int product(int x, int y, bool opposite) { return value[opposite ? cell(0, y, x) : cell(0, x, y)]; }
// An isomorphism takes each element to one with the same profile.
int profile(int x, bool opposite) {
  int sum = 0;
  for (int y = 0; y < n; y++) {
    int xy = product(x, y, opposite), yx = product(y, x, opposite);
    sum += (xy == x) + (xy == y) * 16 + (yx == x) * 256 + (yx == y) * 4096 + (xy == yx) * 65536;
  }
  return sum;
}
// Counts the isomorphisms from the finished table to itself or to its opposite.
struct Isomorphisms {
  bool opposite;
  int from[16], to[16], image[16];

  explicit Isomorphisms(bool opposite) : opposite(opposite) {
    for (int x = 0; x < n; x++) from[x] = profile(x, false), to[x] = profile(x, opposite);
  }
  // Checks the equations xy = z whose largest element is the last that has an image.
  bool fits(int last) const {
    for (int x = 0; x <= last; x++)
      for (int y = 0; y <= last; y++) {
        int z = product(x, y, false);
        if (max({x, y, z}) == last && product(image[x], image[y], opposite) != image[z])
          return false;
      }
    return true;
  }
  uint64_t count(int x = 0, unsigned taken = 0) {
    if (x == n) return 1;
    uint64_t total = 0;
    for (int y = 0; y < n; y++) {
      image[x] = y;
      if (!(taken >> y & 1) && from[x] == to[y] && fits(x)) total += count(x + 1, taken | 1u << y);
    }
    return total;
  }
};
int idempotents() {
  int found = 0;
  for (int x = 0; x < n; x++) found += product(x, x, false) == x;
  return found;
}
void tally() {
  if (wanted_idempotents && idempotents() != wanted_idempotents) return;
  uint64_t automorphisms = Isomorphisms(false).count();
  bool converse = Isomorphisms(true).count() > 0;
  classes++;
  labelled += relabellings / automorphisms;
  asymmetric += automorphisms == 1;
  self_converse += converse;
  asymmetric_self_converse += converse && automorphisms == 1;
}
// As the baseline's search, which only counts the finished tables.
void visit_tables(size_t k) {
  if (wanted_idempotents && idempotents() > wanted_idempotents) return;
  if (has_smaller_image(0, constants)) return;
  auto place = [&] { return cell(0, order[k].x, order[k].y); };
  while (k < order.size() && value[place()] >= 0) k++;
  if (k == order.size()) return tally();
  for (int v = 0; v < n; v++) {
    size_t marks[] = {trail.size(), pushed.size()};
    woken.clear();
    if (restrict_to(place(), 1u << v) && propagate()) visit_tables(k);
    for (; trail.size() > marks[0]; trail.pop_back())
      domain[trail.back().first] = trail.back().second, value[trail.back().first] = -1;
    for (; pushed.size() > marks[1]; pushed.pop_back()) waiting[pushed.back()].pop_back();
  }
}
void add_law(const string& left, const string& right) {
  equations.push_back({{left, right}});
  auto range = [&](char variable) { return left.find(variable) == left.npos ? 1 : n; };
  for (unsigned char x = 0; x < n; x++)
    for (unsigned char y = 0; y < range('y'); y++)
      for (unsigned char z = 0; z < range('z'); z++)
        instances.push_back({int(equations.size()) - 1, {0, x, y, z}});
}
int main(int argc, char** argv) {
  n = atoi(argv[1]);
  auto asked = [&](const string& word) { return find(argv + 2, argv + argc, word) != argv + argc; };
  add_law("xy*z*", "xyz**");
  if (asked("commutative")) add_law("xy*", "yx*");
  if (asked("idempotent")) add_law("xx*", "x");
  if (asked("monoid")) add_law("x0*", "x"), add_law("0x*", "x"), constants = 1;
  for (int k = 1; k < 16; k++)
    if (asked("idempotents=" + to_string(k))) wanted_idempotents = k;
  for (int m = 0; m < n; m++) {
    relabellings *= m + 1;
    order.push_back({0, m, m});
    for (int z = 0; z < m; z++) order.push_back({0, z, m}), order.push_back({0, m, z});
  }
  for (int c = 0; c < 512; c++) value[c] = -1, domain[c] = (1u << n) - 1;
  for (int e = 0; e < 16; e++) old_of[e] = new_of[e] = e < constants ? e : -1;
  bool holds = true;
  for (size_t i = 0; i < instances.size() && holds; i++) holds = examine(i);
  if (holds && propagate()) visit_tables(0);
  printf(
      "{\"classes\": %ld, \"labelled\": %lu, \"asymmetric\": %lu, \"self_converse\": %lu, "
      "\"asymmetric_self_converse\": %lu}\n",
      classes, labelled, asymmetric, self_converse, asymmetric_self_converse);
}
