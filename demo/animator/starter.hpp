#pragma once

#include <string>
#include <tendon/asset.hpp>

namespace demo {

/// A small description that gives the asset an animator, with its own first clips in it.
std::string starter_description(const tendon::Asset& asset);

}  // namespace demo
