#include "load/split_description.hpp"

#include <algorithm>

#include "load/description/description.hpp"
#include "text/packing.hpp"

namespace tendon::importers {

SplitDescription::SplitDescription(File file, const Context& context)
    : content_{digest_of(file.bytes)},
      text_{std::move(file), context},
      json_{Json::parse(text_, kDescriptionDialect)} {}

std::optional<Json> SplitDescription::key_after_animator() const {
  if (&animator() == &json_.members().back()) return std::nullopt;
  return (&animator() + 1)->key();
}

std::string SplitDescription::all_but_animator() const {
  const std::string_view whole = text_.view();
  const auto offset_of = [&](const Json& json) { return json.token().data() - whole.data(); };
  const std::optional<Json> next = key_after_animator();
  return pack(path(), whole.substr(0, offset_of(animator())),
              next ? whole.substr(offset_of(*next)) : std::string_view{});
}

glm::ivec2 SplitDescription::place_after_animator() const {
  const std::optional<Json> next = key_after_animator();
  const Place place = next ? next->place() : Place{};
  return {place.line, place.column};
}

bool SplitDescription::gave(const Lookup& lookup) const {
  return lookup.kind == Lookup::Kind::kContent && lookup.path == path() &&
         lookup.answer == content_;
}

std::unique_ptr<const SplitDescription> split_description(std::span<const std::string> paths,
                                                          const ImportOptions& options) try {
  for (auto path = paths.rbegin(); path != paths.rend(); ++path) {
    if (!is_description(*path)) continue;
    Report report;
    auto split =
        std::make_unique<SplitDescription>(read_file(*path, report), Context{options, report});
    if (!split->has_animator()) continue;
    const bool is_quiet = report.warnings.empty() && report.notes.empty();
    return is_quiet && std::ranges::count(paths, *path) == 1 ? std::move(split) : nullptr;
  }
  return nullptr;
} catch (const ImportError&) {
  return nullptr;
}

}  // namespace tendon::importers
