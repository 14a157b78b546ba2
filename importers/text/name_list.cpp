#include "text/name_list.hpp"

#include <fmt/format.h>

namespace tendon::importers {

void NameList::add(std::string_view name) {
  if (++count_ <= kMostShown) shown_ += fmt::format("{}\"{}\"", count_ > 1 ? ", " : "", name);
}

void NameList::add(std::string_view name, std::string_view replaced) {
  add(name);
  if (count_ <= kMostShown) shown_ += fmt::format(" for \"{}\"", replaced);
}

std::string NameList::text() const {
  return count_ <= kMostShown ? shown_ : fmt::format("{} and {} more", shown_, count_ - kMostShown);
}

std::string NameList::uncounted_text() const {
  return count_ <= kMostShown ? shown_ : shown_ + " and more";
}

}  // namespace tendon::importers
