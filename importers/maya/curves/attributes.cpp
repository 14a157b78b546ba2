#include "maya/curves/attributes.hpp"

#include <array>

namespace tendon::importers::maya {
namespace {

struct PartInfo {
  std::string_view name;
  std::string_view short_name;
  Quantity quantity;
};

// In the order of `Part`.
constexpr std::array<PartInfo, kPartCount> kParts{{
    {"translate", "t", Quantity::kLength},
    {"rotate", "r", Quantity::kAngle},
    {"scale", "s", Quantity::kUnitless},
    {"jointOrient", "jo", Quantity::kAngle},
    {"rotateAxis", "ra", Quantity::kAngle},
    {"rotatePivot", "rp", Quantity::kLength},
    {"scalePivot", "sp", Quantity::kLength},
    {"rotatePivotTranslate", "rpt", Quantity::kLength},
    {"scalePivotTranslate", "spt", Quantity::kLength},
    {"rotateOrder", "ro", Quantity::kUnitless},
}};

constexpr std::string_view kLongAxes = "XYZ";
constexpr std::string_view kShortAxes = "xyz";

std::optional<Part> part_named(std::string_view name) {
  for (std::size_t i = 0; i < kParts.size(); ++i) {
    if (name == kParts[i].name || name == kParts[i].short_name) return static_cast<Part>(i);
  }
  return std::nullopt;
}

}  // namespace

std::optional<Slot> slot_named(std::string_view attribute) {
  if (attribute.empty()) return std::nullopt;
  if (part_named(attribute) == Part::kRotateOrder) return Slot{Part::kRotateOrder};
  const std::string_view stem = attribute.substr(0, attribute.size() - 1);
  const auto part = part_named(stem);
  if (!part || part == Part::kRotateOrder) return std::nullopt;
  const bool is_long = stem == kParts.at(static_cast<std::size_t>(*part)).name;
  const std::size_t axis = (is_long ? kLongAxes : kShortAxes).find(attribute.back());
  if (axis == std::string_view::npos) return std::nullopt;
  return Slot{*part, static_cast<int>(axis)};
}

std::string name_of(Slot slot) {
  const std::string name{kParts.at(static_cast<std::size_t>(slot.part)).name};
  return slot.part == Part::kRotateOrder ? name : name + kLongAxes.at(slot.axis);
}

Quantity quantity_of(Part part) { return kParts.at(static_cast<std::size_t>(part)).quantity; }

std::vector<std::string> scalar_names(std::string_view attribute) {
  if (const auto slot = slot_named(attribute)) return {name_of(*slot)};
  if (const auto part = part_named(attribute)) {
    return {name_of({*part, 0}), name_of({*part, 1}), name_of({*part, 2})};
  }
  return {attribute == "v" ? "visibility" : std::string{attribute}};
}

bool is_choice(std::string_view attribute) {
  return attribute == "visibility" || attribute == "rotateOrder" || attribute == "mute";
}

}  // namespace tendon::importers::maya
