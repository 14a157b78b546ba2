#pragma once

#include <string>

#include "tendon/asset.hpp"

namespace tendon::cli {

/// What `info` says of the figure, which it analyses afresh. The asset must have a skeleton.
std::string figure_text(const Asset& asset);
std::string figure_json(const Asset& asset);

}  // namespace tendon::cli
