#include "joint_names.hpp"

namespace tendon {

std::string_view unqualified(std::string_view name) {
  return name.substr(name.find_last_of(":|") + 1);
}

std::pmr::string lowered(std::string_view text, std::pmr::memory_resource* memory) {
  std::pmr::string result{text, memory};
  for (char& c : result) {
    if (c >= 'A' && c <= 'Z') c += 'a' - 'A';
  }
  return result;
}

std::pmr::string bare_name(std::string_view name, std::pmr::memory_resource* memory) {
  return lowered(unqualified(name), memory);
}

JointDirectory::Entry JointDirectory::entry(std::string_view key, std::optional<int> parent,
                                            int joint) const {
  return {std::pmr::string{key, entries_.get_allocator()}, parent, joint};
}

void JointDirectory::add(std::string_view key, int joint, int parent) {
  entries_.insert(entry(key, parent, joint));
  entries_.insert(entry(key, std::nullopt, joint));
}

void JointDirectory::remove(std::string_view key, int joint, int parent) {
  entries_.erase(entry(key, parent, joint));
  entries_.erase(entry(key, std::nullopt, joint));
}

std::optional<JointDirectory::Match> JointDirectory::find(std::string_view key,
                                                          std::optional<int> parent) const {
  const auto fits = [&](auto at) {
    return at != entries_.end() && std::get<0>(*at) == key && std::get<1>(*at) == parent;
  };
  const auto first = entries_.lower_bound(entry(key, parent, 0));
  if (fits(first)) return Match{std::get<2>(*first), fits(std::next(first))};
  return parent ? find(key, std::nullopt) : std::nullopt;
}

}  // namespace tendon
