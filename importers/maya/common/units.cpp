#include "maya/common/units.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>
#include <span>

#include "text/reader.hpp"
#include "text/unicode.hpp"

namespace tendon::importers::maya {
namespace {

struct Unit {
  std::string_view name;
  double size;
  std::string_view other_name{};
};

constexpr double kBroadcast = 1000.0 / 1001;
constexpr double kDegree = std::numbers::pi / 180;

constexpr auto kRates = std::to_array<Unit>({
    {"game", 15},
    {"film", 24},
    {"pal", 25},
    {"ntsc", 30},
    {"show", 48},
    {"palf", 50},
    {"ntscf", 60},
    {"millisec", 1000, "millisecond"},
    {"sec", 1, "second"},
    {"min", 1.0 / 60, "minute"},
    {"hour", 1.0 / 3600},
    {"23.976fps", 24 * kBroadcast},
    {"29.97fps", 30 * kBroadcast, "29.97df"},
    {"47.952fps", 48 * kBroadcast},
    {"59.94fps", 60 * kBroadcast},
    {"119.88fps", 120 * kBroadcast},
});

// The other rates that Maya offers, each named by its number.
constexpr std::array kNumberedRates{2,  3,  4,  5,  6,   8,   10,  12,  16,  20,
                                    40, 75, 80, 90, 100, 120, 125, 150, 200, 240};

constexpr auto kLengths = std::to_array<Unit>({
    {"mm", 0.1, "millimeter"},
    {"cm", 1, "centimeter"},
    {"m", 100, "meter"},
    {"km", 100'000, "kilometer"},
    {"in", 2.54, "inch"},
    {"ft", 30.48, "foot"},
    {"yd", 91.44, "yard"},
    {"mi", 160'934.4, "mile"},
});

constexpr auto kAngles = std::to_array<Unit>({
    {"rad", 1, "radian"},
    {"deg", kDegree, "degree"},
    {"min", kDegree / 60, "minute"},
    {"sec", kDegree / 3600, "second"},
});

std::optional<double> size_of(std::span<const Unit> units, std::string_view name) {
  const std::string lower = lower_case(name);
  for (const Unit& unit : units) {
    if (!name.empty() && (lower == unit.name || lower == unit.other_name)) return unit.size;
  }
  return std::nullopt;
}

bool same_size(double a, double b) { return std::abs(a - b) <= 1e-5 * b; }

std::optional<std::string> name_of(std::span<const Unit> units, double size) {
  for (const Unit& unit : units) {
    if (same_size(size, unit.size)) return std::string{unit.name};
  }
  return std::nullopt;
}

}  // namespace

std::optional<double> frames_per_second(std::string_view time_unit) {
  if (const auto rate = size_of(kRates, time_unit)) return rate;
  if (!lower_case(time_unit).ends_with("fps")) return std::nullopt;
  const auto rate = parse_real(time_unit.substr(0, time_unit.size() - 3));
  return rate && *rate >= 1e-6 && *rate <= 1e9 ? rate : std::nullopt;
}

std::optional<double> centimetres_per_unit(std::string_view linear_unit) {
  return size_of(kLengths, linear_unit);
}

std::optional<double> radians_per_unit(std::string_view angular_unit) {
  return size_of(kAngles, angular_unit);
}

std::optional<std::string> time_unit_name(double rate) {
  for (const int number : kNumberedRates) {
    if (same_size(rate, number)) return std::to_string(number) + "fps";
  }
  return name_of(kRates, rate);
}

std::optional<std::string> linear_unit_name(double centimetres) {
  return name_of(kLengths, centimetres);
}

}  // namespace tendon::importers::maya
