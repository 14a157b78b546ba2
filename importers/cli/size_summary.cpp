#include "cli/size_summary.hpp"

#include <fmt/format.h>

#include "text/json_output.hpp"

namespace tendon::cli {
namespace {

// To three digits.
std::string in_units(std::size_t bytes) {
  constexpr double kRoundsToThousand = 999.5;
  auto amount = static_cast<double>(bytes);
  const char* unit = "bytes";
  for (const char* larger : {"kB", "MB", "GB"}) {
    if (amount < kRoundsToThousand) break;
    amount /= 1000;
    unit = larger;
  }
  return fmt::format("{:.3g} {}", amount, unit);
}

}  // namespace

std::string size_summary(const importers::BlobSizes& sizes) {
  std::string parts;
  const auto add = [&](std::string_view name, std::size_t bytes) {
    if (bytes > 0)
      parts += fmt::format("{}{} {}", parts.empty() ? "" : ", ", name, in_units(bytes));
  };
  add("skeleton", sizes.skeleton);
  add("clips", sizes.clips);
  add("meshes", sizes.meshes);
  add("morphs", sizes.morphs);
  add("textures", sizes.textures);
  add("matching", sizes.matching);
  add("other", sizes.other);
  return fmt::format("{} ({})", in_units(sizes.total), parts);
}

std::string sizes_json(const importers::BlobSizes& sizes) {
  return importers::json::object({{"skeleton", std::to_string(sizes.skeleton)},
                                  {"clips", std::to_string(sizes.clips)},
                                  {"meshes", std::to_string(sizes.meshes)},
                                  {"morphs", std::to_string(sizes.morphs)},
                                  {"textures", std::to_string(sizes.textures)},
                                  {"matching", std::to_string(sizes.matching)},
                                  {"other", std::to_string(sizes.other)},
                                  {"total", std::to_string(sizes.total)}});
}

}  // namespace tendon::cli
