// The canonical objects met so far, exactly, packed end to end.
#pragma once

#include "catalogue/canonical.hpp"

namespace classify {

class ClassTable {
 public:
  // Enters the objects, and returns those that were new.
  CanonicalBatch admit(const CanonicalBatch& batch);

 private:
  bool insert(std::string_view form);
  std::string_view form_at(u64 offset) const;
  u64& slot_for(std::string_view form);

  std::string forms_{'\0'};  // each ends in a zero and holds none; offset 0 marks a free slot
  std::vector<u64> slots_ = std::vector<u64>(1024);
  size_t size_ = 0;
};

}  // namespace classify
