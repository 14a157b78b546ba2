#pragma once

// What the layers of one clip do to one property.

#include <array>
#include <utility>

#include "fbx/animation/curve.hpp"

namespace tendon::importers::fbx {

struct Layer {
  enum class Mode : std::uint8_t { kAdd, kReplace, kMix };  // The values are the file's.

  Mode mode = Mode::kReplace;
  bool turns_as_quaternions = true;  ///< Otherwise each Euler angle combines by itself.
  bool multiplies_scales = true;     ///< Otherwise they add.
  double percent = 100;
  std::shared_ptr<const Curve> percent_curve{};
};

/// One layer's curves for one property, which has up to three components.
struct Track {
  std::array<std::shared_ptr<const Curve>, 3> curves{};
  std::array<std::optional<double>, 3> values{};  ///< For the components that have no curve.
};

/// Layers combine rotations and scales in ways of their own.
struct Meaning {
  std::optional<RotateOrder> rotation{};  ///< Set if the property is Euler angles, in degrees.
  bool is_scale = false;
};

class Drive {
 public:
  /// From the bottom layer up.
  void add(const Layer& layer, Track track) { parts_.push_back({layer, std::move(track)}); }

  /// `still` is the property's value without any animation.
  [[nodiscard]] glm::dvec3 at(double frame, const glm::dvec3& still,
                              const Meaning& meaning = {}) const;

  [[nodiscard]] bool has_keys() const;
  [[nodiscard]] bool has_keys(int component) const;
  /// Appends the curves that vary, those of the layers' weights included.
  void list_curves(std::vector<const SceneCurve*>& curves) const;
  [[nodiscard]] bool varies() const;
  [[nodiscard]] std::size_t layer_count() const { return parts_.size(); }
  /// The curve that says all about the component, if one does.
  [[nodiscard]] const SceneCurve* sole_curve(int component) const;

 private:
  struct Part {
    Layer layer{};
    Track track{};
  };
  std::vector<Part> parts_;
};

}  // namespace tendon::importers::fbx
