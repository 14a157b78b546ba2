#pragma once

#include <memory>

#include "fbx/settings.hpp"

namespace tendon::importers::fbx {

/// A number as a function of the frame.
struct Curve {
  /// Where the keys have repeated as often as the file asks, and the value that is then held.
  struct End {
    double frame = 0;
    double value = 0;
  };

  SceneCurve shape{};  ///< Has a single key if it is constant.
  std::optional<End> first{};
  std::optional<End> last{};

  [[nodiscard]] double at(double frame) const;
  [[nodiscard]] bool varies() const { return shape.keys.size() > 1; }
};

/// For an `AnimationCurve`, or a `Channel` of version 6100. Null if it has no keys.
std::shared_ptr<const Curve> read_curve(const Tree& tree, const Record& record, const Clock& clock);

}  // namespace tendon::importers::fbx
