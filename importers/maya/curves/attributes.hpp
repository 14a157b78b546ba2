#pragma once

// The attributes of a Maya transform that make up a joint's pose.

#include <array>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace tendon::importers::maya {

enum class Part : std::uint8_t {
  kTranslate,
  kRotate,
  kScale,
  kJointOrient,
  kRotateAxis,
  kRotatePivot,
  kScalePivot,
  kRotatePivotTranslate,
  kScalePivotTranslate,
  kRotateOrder,  ///< A single number, on axis 0.
};
inline constexpr std::size_t kPartCount = 10;

enum class Quantity : std::uint8_t { kUnitless, kLength, kAngle, kTime };
inline constexpr std::array<std::string_view, 4> kQuantityNames{"unitless", "linear", "angular",
                                                                "time"};

struct Slot {
  Part part = Part::kTranslate;
  int axis = 0;
};

/// For a long or a short name, such as "rotateX" or "rx".
std::optional<Slot> slot_named(std::string_view attribute);

std::string name_of(Slot slot);

Quantity quantity_of(Part part);

/// The long names of the numbers that an attribute holds: three for "translate", one for "tx".
std::vector<std::string> scalar_names(std::string_view attribute);

/// Whether the attribute is known to be a boolean or an enum, which is never interpolated.
bool is_choice(std::string_view attribute);

}  // namespace tendon::importers::maya
