#pragma once

// The springs of a batch of characters, and the floats that each character has for them.
//
// Places are along the world's axes but measured from the character's origin, so that they are as
// exact far from the world's origin as near it.

#include "blob/spring_format.hpp"
#include "kernels/pose_batch.hpp"

namespace tendon::kernels {

/// Where each value is. What is *kept* lasts from frame to frame, and saved characters hold it. The
/// rest is working memory.
class SpringLayout {
 public:
  enum Header : std::size_t {
    kHasStarted,
    kUnsteppedSeconds,
    kTravel,
    kHeaderFloats = kTravel + 3
  };

  /// Of a spring, as the last frame left it.
  enum Kept : std::size_t {
    kTip = 0,
    kVelocity = 3,
    kBend = 6,  // From where the tip was pulled to, to where it was.
    kLastReach = 9,
    kLastBone = 12,
    kKeptFloats = 15,
  };

  enum Work : std::size_t {
    kReach = 0,  // As animated: from the joint of the spring above, or the origin, to this joint.
    kBone = 3,   // As animated: from there to the tip.
    kAxes = 6,   // As animated: the joint's three.
    kRadius = 15,
    kHead = 16,   // Where the joint is, once the springs above have swung.
    kSwung = 19,  // The bone, once it has too.
    kSwing = 22,  // The rotation that does all of that.
    kWorkFloats = 26,
  };

  static constexpr std::size_t kMatrixFloats = 12;
  static constexpr std::size_t kEndsFloats = 6;

  SpringLayout(const format::Springs& data, const format::SpringCentres* centres)
      : data_{data},
        centres_{centres},
        last_ends_{kHeaderFloats + centre_count() * kMatrixFloats},
        kept_{last_ends_ + data.colliders.count * kEndsFloats},
        moves_{(kept_ + data.springs.count * kKeptFloats + 3) / 4 * 4},
        capsules_{moves_ + centre_count() * kMatrixFloats},
        work_{capsules_ + data.colliders.count * (kEndsFloats + 1)} {}

  [[nodiscard]] const format::Springs& data() const { return data_; }

  /// Centre 0 is the character itself.
  [[nodiscard]] std::size_t centre_count() const {
    return 1 + (centres_ != nullptr ? centres_->joints.count : 0);
  }
  [[nodiscard]] std::uint32_t joint_of_centre(std::size_t centre) const {
    return centre == 0 ? format::kNone : centres_->joints[centre - 1];
  }
  [[nodiscard]] std::size_t centre_of(std::size_t spring) const {
    return centres_ != nullptr ? centres_->of_springs[spring] : 0;
  }

  [[nodiscard]] static std::size_t last_matrix(std::size_t centre) {
    return kHeaderFloats + centre * kMatrixFloats;
  }
  [[nodiscard]] std::size_t last_ends(std::size_t collider) const {
    return last_ends_ + collider * kEndsFloats;
  }
  [[nodiscard]] std::size_t kept(std::size_t spring) const { return kept_ + spring * kKeptFloats; }
  /// All that is kept comes first, and is a whole number of quads.
  [[nodiscard]] std::size_t kept_size() const { return moves_; }

  /// The matrix by which a centre has moved in this frame.
  [[nodiscard]] std::size_t move(std::size_t centre) const {
    return moves_ + centre * kMatrixFloats;
  }
  /// A collider's two ends, and its radius.
  [[nodiscard]] std::size_t capsule(std::size_t collider) const {
    return capsules_ + collider * (kEndsFloats + 1);
  }
  [[nodiscard]] std::size_t work(std::size_t spring) const { return work_ + spring * kWorkFloats; }
  [[nodiscard]] std::size_t size() const { return work(data_.springs.count); }

 private:
  const format::Springs& data_;
  const format::SpringCentres* centres_;
  std::size_t last_ends_, kept_, moves_, capsules_, work_;
};

/// `states` and `world_from_model` have an element for each character. Of the matrices only the
/// axes count: `kTravel` says how far each has gone since its last frame, and is then cleared.
/// For more than one character, `transposed` has `kLanes` floats for each of the layout's.
void swing(const PoseBatch& batch, const SpringLayout& layout, float seconds,
           const Matrix3x4* world_from_model, float* const* states, float* transposed);

}  // namespace tendon::kernels
