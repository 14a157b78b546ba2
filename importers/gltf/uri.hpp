#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "tendon/importers/import.hpp"

namespace tendon::importers::gltf {

bool is_data_uri(std::string_view uri);

/// Nothing if it is not in base64.
std::optional<std::string> decode_data_uri(std::string_view uri);

/// The URI without its escapes, and with forward slashes.
std::string uri_as_path(std::string_view uri);

/// The file that a relative URI in `model` names, whether or not it exists. Nothing if that is
/// outside both the model's folder and the search paths.
std::optional<std::string> resolve_uri(std::string_view uri, const std::string& model,
                                       const ImportOptions& options);

}  // namespace tendon::importers::gltf
