#pragma once

// Maya's unit names, short and long. Each function gives nothing for a name that it does not know.

#include <optional>
#include <string>
#include <string_view>

namespace tendon::importers::maya {

/// For "film", "ntsc", "sec", "29.97fps" and so on.
std::optional<double> frames_per_second(std::string_view time_unit);

std::optional<double> centimetres_per_unit(std::string_view linear_unit);

std::optional<double> radians_per_unit(std::string_view angular_unit);

/// The name of a rate, if Maya has one for it.
std::optional<std::string> time_unit_name(double rate);

/// The short name of a length, if Maya has one for it.
std::optional<std::string> linear_unit_name(double centimetres);

}  // namespace tendon::importers::maya
