#include "compile/clip/corrections.hpp"

#include "compile/clip/tuning.hpp"

namespace tendon::importers {
namespace {

// The points that a joint carries are summed up as their second moments in its own space, so that
// the weighted squared distance which a change `d` of its matrix moves them is <d * moments, d>.
// It is a symmetric matrix of 4 by 4.
struct Moments {
  Affine top{};       // The first three rows.
  double weight = 0;  // The last element.

  [[nodiscard]] glm::dvec4 last_row() const { return {top.origin(), weight}; }
};

inline Affine operator*(const Affine& change, const Moments& moments) {
  const glm::dvec4 last = moments.last_row();
  const auto row = [&](const glm::dvec4& of) { return moments.top.mix_rows(of) + last * of.w; };
  return {row(change.x), row(change.y), row(change.z)};
}

// The mean over the four points at which a joint's error is measured.
Moments own_moments(double shell, double weight) {
  const double first = weight * shell / 4;
  const double second = first * shell;
  return {{{second, 0, 0, first}, {0, second, 0, first}, {0, 0, second, first}}, weight};
}

// Adds what a parent still has to answer for, once the child has corrected what it can. A child
// that can turn keeps its own points in line, though it cannot undo all of a shift.
inline void add_uncorrected(const Moments& child, std::span<const Track> tracks,
                            const Affine& to_parent, Moments& parent) {
  std::size_t turns = 0;
  for (const Track& track : tracks) turns += track.row < format::kShift ? 1 : 0;
  const double share = tuning::kUncorrectedTurn[turns];
  const Moments left{child.top * share,
                     child.weight * (share + (1 - share) * tuning::kUncorrectedShift)};
  // to_parent * left * transpose(to_parent), with the last product taken from the left.
  const Affine half = to_parent * left;
  const Affine turned{{half.x.x, half.y.x, half.z.x, left.top.x.w},
                      {half.x.y, half.y.y, half.z.y, left.top.y.w},
                      {half.x.z, half.y.z, half.z.z, left.top.z.w}};
  const glm::dvec4 last{half.origin(), left.weight};
  parent.top.x += turned.mix_rows(to_parent.x) + last * to_parent.x.w;
  parent.top.y += turned.mix_rows(to_parent.y) + last * to_parent.y.w;
  parent.top.z += turned.mix_rows(to_parent.z) + last * to_parent.z.w;
  parent.weight += left.weight;
}

/// How a joint's model matrix changes with each of its scalars.
class Derivatives {
 public:
  Derivatives(const RigJoint& joint, const Scalars& values, const Affine& rotation,
              const Affine& parent)
      : joint_{joint},
        parent_{parent},
        axes_{parent * rotation},
        turn_{values[0], values[1], values[2]},
        scale_{scale_of(joint, values)} {}

  [[nodiscard]] Affine by(std::size_t row) const {
    static constexpr std::array<std::array<double, 3>, 3> kAxes{{{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}};
    const auto& [x, y, z] = kAxes[row % 3];
    const glm::dvec3 axis{x, y, z};
    if (row < format::kShift) return by_turn(axis);
    if (row < format::kStretch) {
      const auto along = [&](const glm::dvec4& of) { return glm::dot(glm::dvec3{of}, axis); };
      return {
          {0, 0, 0, along(parent_.x)}, {0, 0, 0, along(parent_.y)}, {0, 0, 0, along(parent_.z)}};
    }
    const glm::dvec4 gain{joint_.stretch_gain * axis, 0};
    return {axes_.x * gain, axes_.y * gain, axes_.z * gain};
  }

 private:
  // A turn is stored as modified Rodrigues parameters. `spin` is the angular velocity, in the
  // joint's own space, that moving them along the axis gives.
  [[nodiscard]] Affine by_turn(const glm::dvec3& axis) const {
    const double squared = glm::dot(turn_, turn_);
    const glm::dvec3 spin =
        ((1 - squared) * axis + 2.0 * (turn_ * glm::dot(turn_, axis) - glm::cross(turn_, axis))) *
        (4 / ((1 + squared) * (1 + squared)));
    const auto row = [&](const glm::dvec4& of) {
      return glm::dvec4{glm::cross(glm::dvec3{of}, spin) * scale_, 0};
    };
    return {row(axes_.x), row(axes_.y), row(axes_.z)};
  }

  const RigJoint& joint_;
  const Affine& parent_;
  Affine axes_;  // In model space, before the joint's own scale.
  glm::dvec3 turn_;
  glm::dvec3 scale_;
};

// Gram-Schmidt on the derivatives of the model matrix, with the moments as the inner product. The
// joint's corrections for this frame are `stride` apart.
inline void solve_joint(std::span<const Track> tracks, const Derivatives& derivatives,
                        const Moments& moments, std::span<Affine> orthogonal,
                        Correction* corrections, std::size_t stride) {
  for (std::size_t i = 0; i < tracks.size(); ++i) {
    Affine derivative = derivatives.by(tracks[i].row);
    double explained = 0;  // The part of its weighted squared length that earlier tracks share.
    for (std::size_t k = 0; k < i; ++k) {
      Correction& earlier = corrections[k * stride];
      const double coupling = earlier.coupling[i] = inner_product(derivative, earlier.probe);
      derivative = derivative - orthogonal[k] * coupling;
      explained += coupling * coupling * earlier.cost;
    }
    constexpr double kNeverZero = 1e-200;  // The cost is divided by, even if nothing can move.
    const Affine weighted = derivative * moments;
    const double own = inner_product(weighted, derivative);
    Correction& correction = corrections[i * stride];
    orthogonal[i] = derivative;
    correction.cost = own + tuning::kDamping * (own + explained) + kNeverZero;
    correction.probe = weighted * (1 / correction.cost);
  }
}

}  // namespace

void Window::set_frames(const Tracks& tracks, std::size_t first, std::size_t count) {
  const Rig& rig = tracks.rig;
  first_frame = first;
  frame_count = count;
  joints.resize(count * rig.size());
  corrections.resize(count * tracks.animated.size());
  for (std::size_t joint = 0; joint < rig.size(); ++joint) {
    const int parent = rig[joint].parent;
    for (std::size_t frame = 0; frame < count; ++frame) {
      WindowJoint& own = joints[joint * count + frame];
      const Affine local = to_affine(rig[joint], tracks.frames.scalars(first + frame, joint));
      own.source = parent < 0 ? local : joints[parent * count + frame].source * local;
      own.held = tracks.held(first + frame, joint);
      own.held_rotation = rotation_of(rig[joint], own.held);
    }
  }
}

void Window::solve(const Tracks& tracks, std::span<const double> weights) {
  const Rig& rig = tracks.rig;
  const Affine identity = to_affine(Trs{});
  std::vector<Moments> moments;  // By joint and then frame.
  moments.reserve(joints.size());
  for (std::size_t joint = 0; joint < rig.size(); ++joint)
    moments.insert(moments.end(), frame_count, own_moments(rig[joint].shell, weights[joint]));
  std::array<Affine, format::kScalarRows> orthogonal;
  for (std::size_t joint = rig.size(); joint-- > 0;) {
    const std::span<const Track> own_tracks = tracks.of_joint(joint);
    const int parent = rig[joint].parent;
    for (std::size_t frame = 0; frame < frame_count; ++frame) {
      const WindowJoint& own = joints[joint * frame_count + frame];
      const Moments& carried = moments[joint * frame_count + frame];
      if (!own_tracks.empty()) {
        const Affine& above = parent < 0 ? identity : joints[parent * frame_count + frame].source;
        solve_joint(own_tracks, {rig[joint], own.held, own.held_rotation, above}, carried,
                    orthogonal, &corrections[tracks.first_animated[joint] * frame_count + frame],
                    frame_count);
      }
      if (parent < 0) continue;
      add_uncorrected(carried, own_tracks, own.held_local(rig[joint]),
                      moments[parent * frame_count + frame]);
    }
  }
}

}  // namespace tendon::importers
