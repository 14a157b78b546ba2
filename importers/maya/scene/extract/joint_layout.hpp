#pragma once

// A pose holds only scale, rotation and translation, but a Maya node's local matrix can shear. Such
// a node becomes a short chain of joints whose product is that matrix.

#include "maya/scene/graph/graph.hpp"

namespace tendon::importers::ma {

class JointLayout {
 public:
  explicit JointLayout(const Inputs& node);

  /// Takes note of the node's current matrix. Returns false if that is not finite.
  bool observe();
  /// Whether no rotation, translation or scale of the node could make its matrix shear, as long as
  /// the inputs that `bind_distortion` binds stay as they are now.
  [[nodiscard]] bool is_undistorted() const;
  static void bind_distortion(const Inputs& node);
  /// After every frame has been observed: the suffix of each joint's name, from the top down. The
  /// last joint is the node itself, and has none.
  std::vector<std::string_view> finish();

  /// Whether a joint with segment scale compensation had a parent of zero scale.
  [[nodiscard]] bool collapsed() const { return collapsed_; }
  [[nodiscard]] bool is_split() const { return shears_[kWhole]; }
  [[nodiscard]] std::size_t size() const { return pieces_.size(); }
  [[nodiscard]] glm::dmat4 offset() const { return *offset_; }

  /// The node's current matrix, as one transform for each of its joints.
  void write(std::span<Trs> pose) const;
  /// For a node that is one joint: the transform for another matrix, unless that shears.
  [[nodiscard]] std::optional<Trs> fit(const glm::dmat4& matrix) const;

 private:
  enum Factor : std::uint8_t { kOffset, kCompensation, kOwn, kWhole, kFactorCount };
  // A factor that shears is a rotation, a scale and a second rotation.
  enum class Half : std::uint8_t { kBoth, kOuter, kInner };
  struct Piece {
    Factor factor = kWhole;
    Half half = Half::kBoth;
  };

  [[nodiscard]] glm::dvec3 compensation() const;
  [[nodiscard]] glm::dmat4 matrix(Factor factor) const;

  Matrix offset_;
  Matrix local_;
  Triple scale_;
  Triple shear_;
  std::optional<Triple> parent_scale_;
  Number compensates_ = nullptr;
  std::array<bool, kFactorCount> shears_{};
  std::array<bool, kFactorCount> matters_{};
  bool collapsed_ = false;
  std::vector<Piece> pieces_;
};

}  // namespace tendon::importers::ma
