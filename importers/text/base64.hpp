#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace tendon::importers {

/// Nothing if the text holds anything but the standard alphabet and its padding, which is optional.
std::optional<std::string> decode_base64(std::string_view text);

}  // namespace tendon::importers
