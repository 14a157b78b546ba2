#pragma once

#include "tendon/asset.hpp"

namespace tendon::test {

/// Calls everything in the runtime that reads the asset. Returns whether no result was a NaN.
bool exercise(const Asset& asset);

/// Only the part of that which searches and steers its motion database.
bool exercise_matching(const Asset& asset);

}  // namespace tendon::test
