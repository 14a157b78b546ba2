#pragma once

#include "tendon/asset.hpp"

namespace tendon::test {

/// Calls everything in the runtime that reads the asset. Returns whether no result was a NaN.
bool exercise(const Asset& asset);

}  // namespace tendon::test
