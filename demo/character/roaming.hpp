#pragma once

#include "clips.hpp"

namespace character {

/// A long take of starts, stops, turns and curves at a walk and a run, which stands in for motion
/// capture. It turns only to the left, and is mirrored at import.
Clip roam();

}  // namespace character
