// The peer for STS(19): plain dancing links that only counts exact covers.
// Input: the number of items, then options of three items each.
#include <cstdio>
#include <vector>

namespace {

struct Cell {
  int up, down, item;
};

std::vector<Cell> cells;
std::vector<int> left, right, size;
int root;

// Options start at multiples of four, after the items' own cells.
int next_in_option(int cell) { return (cell & 3) == 2 ? cell - 2 : cell + 1; }

void cover(int item) {
  right[left[item]] = right[item];
  left[right[item]] = left[item];
  for (int row = cells[item].down; row != item; row = cells[row].down) {
    for (int c = next_in_option(row); c != row; c = next_in_option(c)) {
      cells[cells[c].up].down = cells[c].down;
      cells[cells[c].down].up = cells[c].up;
      --size[cells[c].item];
    }
  }
}

void uncover(int item) {
  for (int row = cells[item].up; row != item; row = cells[row].up) {
    for (int c = next_in_option(row); c != row; c = next_in_option(c)) {
      cells[cells[c].up].down = cells[cells[c].down].up = c;
      ++size[cells[c].item];
    }
  }
  right[left[item]] = left[right[item]] = item;
}

long count() {
  int best = right[root];
  if (best == root) return 1;
  for (int item = best; item != root && size[best] > 1; item = right[item]) {
    if (size[item] < size[best]) best = item;
  }
  if (size[best] == 0) return 0;
  long found = 0;
  cover(best);
  for (int row = cells[best].down; row != best; row = cells[row].down) {
    const int second = next_in_option(row), third = next_in_option(second);
    cover(cells[second].item), cover(cells[third].item);
    found += count();
    uncover(cells[third].item), uncover(cells[second].item);
  }
  uncover(best);
  return found;
}

}  // namespace

int main() {
  if (std::scanf("%d", &root) != 1) return 2;
  for (int item = 0; item <= root; ++item) {
    cells.push_back({item, item, item});
    left.push_back(item ? item - 1 : root);
    right.push_back(item < root ? item + 1 : 0);
    size.push_back(0);
  }
  for (int item, place = 0; std::scanf("%d", &item) == 1; place = (place + 1) % 3) {
    if (place == 0) cells.resize((cells.size() + 3) / 4 * 4);
    const int cell = static_cast<int>(cells.size());
    cells.push_back({cells[item].up, item, item});
    cells[cells[item].up].down = cell;
    cells[item].up = cell;
    ++size[item];
  }
  std::printf("%ld\n", count());
}
