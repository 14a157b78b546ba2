#pragma once

#include "tendon/importers/scene.hpp"

namespace tendon::importers {

/// A curve as its file has it: inputs and values are in the units that its keys were written in.
struct NamedCurve {
  std::string node{};
  std::string attribute{};  ///< Followed by "@layer" on any layer but the base.
  SceneCurve curve{};
};

}  // namespace tendon::importers
