#pragma once

#include "fbx/animation/angle_wraps.hpp"
#include "fbx/animation/takes.hpp"

namespace tendon::importers::fbx {

/// A node's local transform throughout one take. It does not refer to the file.
class NodeMotion {
 public:
  NodeMotion(const Node& node, const Take& take);

  [[nodiscard]] Trs at(double frame) const;
  [[nodiscard]] bool varies() const { return !moving_.empty(); }
  void list_curves(std::vector<const SceneCurve*>& curves) const;

 private:
  // A curve that alone sets one number. A pose reads a few keys from each of all the curves, which
  // in a large skeleton are not in the CPU's cache, so each pointer that is followed and each step
  // of a search waits for memory. This goes straight to the keys if they are evenly spaced.
  struct DirectCurve {
    const SceneCurve* curve = nullptr;
    std::span<const CurveKey> keys{};
    double first_frame = 0;
    double keys_per_frame = 0;
    std::uint8_t part = 0;
    std::uint8_t component = 0;

    [[nodiscard]] double at(double frame) const;
  };

  bool add_direct_curves(std::size_t part, const Drive& drive);

  TransformStack stack_;  // With the values that the take sets and does not change.
  Trs still_;
  std::vector<std::pair<std::size_t, Drive>> moving_;  // By part.
  std::vector<DirectCurve> direct_;
  std::vector<std::size_t> layered_;  // Those of `moving_` that have no direct curves.
  AngleWraps wraps_;
};

}  // namespace tendon::importers::fbx
