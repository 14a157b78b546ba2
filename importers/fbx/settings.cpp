#include "fbx/settings.hpp"

#include <fmt/format.h>

#include <array>
#include <cmath>
#include <glm/gtc/quaternion.hpp>

#include "fbx/properties.hpp"

namespace tendon::importers::fbx {
namespace {

constexpr double kNtsc = 1000.0 / 1001;
constexpr double kCustomRate = 0;
constexpr std::array<double, 19> kRateOfTimeMode{
    30, 120, 100,  60,         50,          48, 30, 30,         30 * kNtsc, 30 * kNtsc,
    25, 24,  1000, 24 * kNtsc, kCustomRate, 96, 72, 60 * kNtsc, 120 * kNtsc};

// A rate that is written out, such as 29.97, stands for the exact one. The rate only says where
// frames fall, so one that makes no sense can be passed over without moving any key.
std::optional<double> plausible_rate(double rate) {
  constexpr double kSlowest = 0.01;
  constexpr double kFastest = 100'000;
  constexpr double kRounding = 1e-3;
  if (!(rate >= kSlowest && rate <= kFastest)) return std::nullopt;
  for (const double known : kRateOfTimeMode) {
    if (std::abs(rate - known) < kRounding) return known;
  }
  return rate;
}

double read_rate(const Tree& tree, const Properties& globals) {
  const std::string_view legacy = string_of(tree, tree.root()["Version5"]["Settings"]["FrameRate"]);
  if (const auto rate = plausible_rate(parse_real(legacy).value_or(0))) return *rate;
  const auto mode = static_cast<std::uint64_t>(globals.integer("TimeMode", 0));
  const double rate = kRateOfTimeMode[mode < kRateOfTimeMode.size() ? mode : 0];
  if (rate != kCustomRate) return rate;
  return plausible_rate(globals.real("CustomFrameRate", 0)).value_or(Clock{}.frames_per_second);
}

double read_ticks_per_second(const Tree& tree) {
  constexpr int kFirstHeaderWithTimeCode = 1004;
  constexpr int kOldTimeCode = 127;
  constexpr double kNewTicksPerSecond = 141'120'000;
  const Record& header = tree.root()["FBXHeaderExtension"];
  const bool is_new =
      integer_of(tree, header["FBXHeaderVersion"]).value_or(0) >= kFirstHeaderWithTimeCode &&
      integer_of(tree, header["OtherFlags"]["TCDefinition"]).value_or(kOldTimeCode) != kOldTimeCode;
  return is_new ? kNewTicksPerSecond : Clock{}.ticks_per_second;
}

glm::dvec3 read_axis(const Properties& globals, const std::string& name, int usual) {
  const glm::dvec3 axis = glm::dmat3{1}[globals.choice(name, 3, usual)];
  return globals.integer(name + "Sign", 1) < 0 ? -axis : axis;
}

void read_axes(const Tree& tree, const Record& record, const Properties& globals,
               Settings& settings) {
  const glm::dvec3 up = read_axis(globals, "UpAxis", 1);
  const glm::dvec3 front = read_axis(globals, "FrontAxis", 2);
  const glm::dvec3 side = glm::cross(up, front);
  settings.up = up.z != 0 ? UpAxis::kZ : UpAxis::kY;
  if (side == glm::dvec3{0}) return;  // Some exporters change the up axis and nothing else.
  if (side == -read_axis(globals, "CoordAxis", 0)) {
    tree.warn(record.name,
              "the file's axes are left-handed and Tendon's are not, so the model is mirrored; "
              "export it with right-handed axes");
  }
  const glm::dmat3 usual =
      settings.up == UpAxis::kY ? glm::dmat3{1} : glm::dmat3{1, 0, 0, 0, 0, 1, 0, -1, 0};
  settings.to_usual_axes = glm::quat_cast(usual * glm::transpose(glm::dmat3{side, up, front}));
}

}  // namespace

double Clock::frame(std::int64_t ticks) const {
  // Covers a time that went through a float in its first thousand frames, and moves a joint by far
  // less than the default tolerance.
  constexpr double kRounding = 1e-4;
  const double exact = static_cast<double>(ticks) / ticks_per_second * frames_per_second;
  const double whole = std::round(exact);
  return std::abs(exact - whole) < kRounding ? whole : exact;
}

Settings read_settings(const Tree& tree) {
  const Record* modern = tree.root().find("GlobalSettings");
  const Record& record = modern != nullptr ? *modern : tree.root()["Objects"]["GlobalSettings"];
  const Properties globals{tree, record};
  Settings settings{.clock = {read_rate(tree, globals), read_ticks_per_second(tree)}};
  read_axes(tree, record, globals, settings);
  const double centimetres = globals.real("UnitScaleFactor", 1);
  constexpr double kSmallestUnit = 1e-9;
  if (centimetres < kSmallestUnit) {
    tree.fail(record.name,
              fmt::format("UnitScaleFactor is {:g}, but must be above 0", centimetres));
  }
  settings.metres_per_unit = centimetres / 100;
  return settings;
}

}  // namespace tendon::importers::fbx
