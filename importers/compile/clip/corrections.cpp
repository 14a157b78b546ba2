#include "compile/clip/corrections.hpp"

#include "compile/clip/tuning.hpp"

namespace tendon::importers {
namespace {

// The points that a joint carries are summed up as their second moments in its own space, so that
// the weighted squared distance which a change `d` of its matrix moves them is <d * moments, d>.
using Moments = glm::dmat4;

// The mean over the four points at which a joint's error is measured.
Moments own_moments(double shell) {
  Moments moments{shell * shell / 4};
  moments[3] = {glm::dvec3{shell / 4}, 1};
  for (int axis = 0; axis < 3; ++axis) moments[axis][3] = shell / 4;
  return moments;
}

// What a parent still has to answer for, once the child has corrected what it can. A child that can
// turn keeps its own points in line, though it cannot undo all of a shift.
Moments uncorrected(const Moments& moments, std::span<const Track> tracks) {
  const auto turns =
      std::ranges::count_if(tracks, [](const Track& track) { return track.row < format::kShift; });
  Moments left = moments * tuning::kUncorrectedTurn[turns];
  left[3][3] += moments[3][3] * (1 - tuning::kUncorrectedTurn[turns]) * tuning::kUncorrectedShift;
  return left;
}

// Gram-Schmidt on the derivatives of the model matrix, with the moments as the inner product.
void solve_joint(const RigJoint& joint, std::span<const Track> tracks, const Scalars& values,
                 const Moments& moments, const Affine* model, Correction* corrections) {
  constexpr double kNudge = 1e-5;  // For derivatives: near the cube root of a double's precision.
  std::array<Affine, format::kScalarRows> orthogonal;
  const Affine unmoved = in_model_space(joint, to_affine(joint, values), model);
  for (std::size_t i = 0; i < tracks.size(); ++i) {
    Scalars nudged = values;
    nudged[tracks[i].row] += kNudge;
    Affine derivative = (in_model_space(joint, to_affine(joint, nudged), model) - unmoved) / kNudge;
    constexpr double kNeverZero = 1e-200;  // The cost is divided by, even if nothing can move.
    const double damping =
        tuning::kDamping * inner_product(derivative * moments, derivative) + kNeverZero;
    for (std::size_t k = 0; k < i; ++k) {
      corrections[k].coupling[i] = inner_product(derivative, corrections[k].probe);
      derivative -= orthogonal[k] * corrections[k].coupling[i];
    }
    const Affine weighted = derivative * moments;
    orthogonal[i] = derivative;
    corrections[i].cost = inner_product(weighted, derivative) + damping;
    corrections[i].probe = weighted / corrections[i].cost;
  }
}

}  // namespace

Window prepare_window(const Tracks& tracks, std::span<const double> weights,
                      std::size_t first_frame, std::size_t frame_count) {
  const Rig& rig = tracks.rig;
  Window window{first_frame, frame_count};
  window.held.resize(frame_count * rig.size());
  window.held_locals.resize(frame_count * rig.size());
  window.corrections.resize(frame_count * tracks.animated.size());
  for (std::size_t frame = 0; frame < frame_count; ++frame) {
    const std::vector<Affine> model = tracks.source_model(first_frame + frame);
    window.source.insert(window.source.end(), model.begin(), model.end());
    std::vector<Moments> moments(rig.size(), Moments{0});
    for (std::size_t joint = rig.size(); joint-- > 0;) {
      const Scalars& held = window.held[frame * rig.size() + joint] =
          tracks.held(first_frame + frame, joint);
      const Affine& local = window.held_locals[frame * rig.size() + joint] =
          to_affine(rig[joint], held);
      moments[joint] += own_moments(rig[joint].shell) * weights[joint];
      solve_joint(rig[joint], tracks.of_joint(joint), held, moments[joint], model.data(),
                  window.corrections.data() + frame * tracks.animated.size() +
                      tracks.first_animated[joint]);
      if (rig[joint].parent < 0) continue;
      const glm::dmat4 to_parent{local};
      moments[rig[joint].parent] += to_parent *
                                    uncorrected(moments[joint], tracks.of_joint(joint)) *
                                    glm::transpose(to_parent);
    }
  }
  return window;
}

}  // namespace tendon::importers
