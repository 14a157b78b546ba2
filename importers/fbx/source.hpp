#pragma once

#include "fbx/animation/takes.hpp"
#include "fbx/nodes.hpp"

namespace tendon::importers::fbx {

/// What has been read of a file by the time that its scene is put together.
struct Source {
  const Context& context;
  const Document& document;
  Clock clock{};
  Nodes nodes{};
  std::vector<Take> takes{};

  [[nodiscard]] const Tree& tree() const { return document.tree(); }
};

}  // namespace tendon::importers::fbx
