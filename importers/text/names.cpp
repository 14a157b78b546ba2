#include "text/names.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <vector>

#include "base/joint_names.hpp"
#include "text/name_list.hpp"

namespace tendon::importers {
namespace {

// The share of their pairs of letters that two names have in common.
double likeness(const std::string& a, const std::string& b) {
  constexpr std::size_t kLongest = 64;
  double shared = 0;
  for (std::size_t i = 0; i + 1 < std::min(a.size(), kLongest); ++i) {
    if (b.find(&a[i], 0, 2) != std::string::npos) ++shared;
  }
  return shared / static_cast<double>(a.size() + b.size() + 1);
}

}  // namespace

std::string bare_name(std::string_view name) {
  return std::string{tendon::bare_name(name, std::pmr::get_default_resource())};
}

std::optional<std::size_t> Names::find(std::string_view name) const {
  for (const auto* table : {&indices_, &aliases_}) {
    if (const auto found = table->find(name); found != table->end()) return found->second;
  }
  return std::nullopt;
}

std::string Names::explain_missing(std::string_view name) const {
  const std::string wanted = bare_name(name);
  std::vector<std::pair<double, std::string_view>> nearest;
  for (const auto* table : {&indices_, &aliases_}) {
    for (const auto& [known, index] : *table) {
      nearest.emplace_back(-likeness(wanted, bare_name(known)), known);
    }
  }
  std::ranges::sort(nearest);

  NameList choices;
  for (const auto& [rank, known] : nearest) choices.add(known);
  return fmt::format("there is no {} \"{}\"{}", kind_, name,
                     choices.empty() ? ", nor any other" : "; the choices are " + choices.text());
}

std::string UniqueNames::take(const std::string& wanted) {
  int& uses = uses_[wanted];
  if (++uses == 1) return wanted;
  while (!uses_.try_emplace(fmt::format("{}_{}", wanted, uses), 1).second) ++uses;
  return fmt::format("{}_{}", wanted, uses);
}

}  // namespace tendon::importers
