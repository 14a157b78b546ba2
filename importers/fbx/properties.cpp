// A property is `P: name, type, label, flags, values...`. Version 6100 calls the record "Property",
// and has no label.

#include "fbx/properties.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace tendon::importers::fbx {

Properties::Properties(const Tree& tree, const Record& owner, const Properties* defaults)
    : tree_{&tree}, defaults_{defaults} {
  const Record* modern = owner.find("Properties70");
  const Record& list = modern != nullptr ? *modern : owner["Properties60"];
  entries_.reserve(list.descendants);
  for (const Record& record : list) entries_.push_back({string_of(tree, record), &record});
  // Of two with the same name, the later comes first and so counts.
  std::ranges::sort(entries_, [](const Entry& a, const Entry& b) {
    const int order = a.name.compare(b.name);
    return order != 0 ? order < 0 : a.record > b.record;
  });
}

const Record* Properties::find(std::string_view name) const {
  const auto entry = std::ranges::lower_bound(entries_, name, {}, &Entry::name);
  if (entry != entries_.end() && entry->name == name) return entry->record;
  return defaults_ != nullptr ? defaults_->find(name) : nullptr;
}

Values Properties::at_flags(const Record& record) const {
  Values values{*tree_, record};
  for (int skipped = record.name == "P" ? 3 : 2; skipped > 0; --skipped) values.skip();
  return values;
}

std::optional<Values> Properties::values(std::string_view name) const {
  const Record* record = find(name);
  if (record == nullptr) return std::nullopt;
  Values found = at_flags(*record);
  if (found.at_string()) found.skip();
  return found.empty() ? std::nullopt : std::optional{found};
}

double Properties::real(std::string_view name, double fallback) const {
  std::optional<Values> found = values(name);
  return found ? found->real() : fallback;
}

std::int64_t Properties::integer(std::string_view name, std::int64_t fallback) const {
  std::optional<Values> found = values(name);
  return found ? found->integer() : fallback;
}

int Properties::choice(std::string_view name, int count, int fallback) const {
  std::optional<Values> found = values(name);
  if (!found) return fallback;
  const std::int64_t value = found->integer();
  if (value < 0 || value >= count) {
    found->fail(fmt::format("{} is {}, but must be 0 to {}", name, value, count - 1));
  }
  return static_cast<int>(value);
}

bool Properties::flag(std::string_view name, bool fallback) const {
  std::optional<Values> found = values(name);
  if (!found) return fallback;
  if (!found->at_letter()) return found->real() != 0;
  const char letter = found->letter();
  return letter == 'Y' || letter == 'T';
}

glm::dvec3 Properties::triple(std::string_view name, const glm::dvec3& fallback) const {
  std::optional<Values> found = values(name);
  if (!found) return fallback;
  const glm::dvec3 value = found->triple();
  if (!found->empty()) {
    found->fail(fmt::format(
        "{} has more than three numbers; it may have been written with decimal commas", name));
  }
  return value;
}

std::string_view Properties::string(std::string_view name) const {
  std::optional<Values> found = values(name);
  return found && found->at_string() ? found->string() : std::string_view{};
}

bool Properties::is_custom(std::string_view name) const {
  const Record* record = find(name);
  if (record == nullptr) return false;
  Values found = at_flags(*record);
  return found.at_string() && found.string().find('U') != std::string_view::npos;
}

}  // namespace tendon::importers::fbx
