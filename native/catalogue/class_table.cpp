#include "catalogue/class_table.hpp"

namespace classify {
namespace {

// The gaps between the atoms, seven bits to a byte. No gap is zero, so no byte is.
void pack_gaps(IntSpan atoms, std::string& form) {
  form.clear();
  int previous = -1;
  for (const int atom : atoms) {
    assert(atom > previous);
    int gap = atom - previous;
    for (; gap >= 128; gap >>= 7) form.push_back(static_cast<char>(gap | 128));
    form.push_back(static_cast<char>(gap));
    previous = atom;
  }
}

}  // namespace

CanonicalBatch ClassTable::admit(const CanonicalBatch& batch) {
  CanonicalBatch fresh;
  std::string form;
  for (int i = 0; i < batch.objects.size(); ++i) {
    pack_gaps(batch.objects[i], form);
    if (!insert(form)) continue;
    fresh.objects.add(batch.objects[i]);
    fresh.automorphisms.push_back(batch.automorphisms[i]);
    fresh.origins.push_back(batch.origins[i]);
  }
  return fresh;
}

std::string_view ClassTable::form_at(u64 offset) const { return forms_.c_str() + offset; }

u64& ClassTable::slot_for(std::string_view form) {
  const size_t mask = slots_.size() - 1;
  size_t at = std::hash<std::string_view>()(form) & mask;
  while (slots_[at] && form_at(slots_[at]) != form) at = (at + 1) & mask;
  return slots_[at];
}

bool ClassTable::insert(std::string_view form) {
  u64& slot = slot_for(form);
  if (slot) return false;
  slot = forms_.size();
  forms_.append(form).push_back('\0');
  if (2 * ++size_ > slots_.size()) {
    slots_.assign(2 * slots_.size(), 0);
    for (u64 offset = 1; offset < forms_.size(); offset += form_at(offset).size() + 1)
      slot_for(form_at(offset)) = offset;
  }
  return true;
}

}  // namespace classify
