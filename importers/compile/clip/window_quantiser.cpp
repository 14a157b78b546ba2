#include "compile/clip/window_quantiser.hpp"

#include <numeric>

namespace tendon::importers {

WindowQuantiser::WindowQuantiser(const Tracks& tracks)
    : tracks_{tracks}, order_(tracks.rig.size()), lines_(tracks.animated.size()) {
  std::iota(order_.begin(), order_.end(), 0);
}

void WindowQuantiser::quantise_all(const Window& window, std::span<const format::Range> ranges,
                                   std::size_t length) {
  make_room(window);
  for (const std::size_t joint : order_) place({window, ranges, length, 0}, joint);
}

bool WindowQuantiser::try_boost(const Window& window, std::span<const format::Range> ranges,
                                std::size_t length, int boost) {
  make_room(window);
  for (const std::size_t joint : order_) {
    if (place({window, ranges, length, boost}, joint)) continue;
    move_to_front(joint);
    return false;
  }
  return true;
}

void WindowQuantiser::make_room(const Window& window) {
  decoded_.resize(window.joints.size());
  squared_errors_.resize(window.joints.size());
}

// A joint that has failed is likely to fail again, and the sooner it does the less is wasted. The
// order changes no result, since a joint depends only on its ancestors.
void WindowQuantiser::move_to_front(std::size_t joint) {
  std::vector<bool> is_in_chain(order_.size());
  for (int link = static_cast<int>(joint); link >= 0; link = tracks_.rig[link].parent)
    is_in_chain[link] = true;
  std::stable_partition(order_.begin(), order_.end(),
                        [&](std::size_t other) { return is_in_chain[other]; });
}

bool WindowQuantiser::place(const Task& task, std::size_t joint) {
  const RigJoint& rig_joint = tracks_.rig[joint];
  const std::size_t count = task.window.frame_count;
  const WindowJoint* own = &task.window.joints[joint * count];
  const Affine* above = rig_joint.parent < 0 ? nullptr : &decoded_[rig_joint.parent * count];
  Affine* decoded = &decoded_[joint * count];
  const auto put = [&](std::size_t frame, const Affine& local) {
    decoded[frame] = above == nullptr ? local : above[frame] * local;
  };
  for (std::size_t frame = 0; frame < count; ++frame) put(frame, own[frame].held_local(rig_joint));
  if (!tracks_.of_joint(joint).empty()) {
    std::array<Scalars, kLongestSegment> chosen;
    for (std::size_t frame = 0; frame < count; ++frame) chosen[frame] = own[frame].held;
    quantise_tracks(task, joint, std::span{chosen}.first(count));
    for (std::size_t frame = 0; frame < count; ++frame)
      put(frame, to_affine(rig_joint, chosen[frame]));
  }
  bool is_within_limits = true;
  for (std::size_t frame = 0; frame < count; ++frame) {
    const double squared = squared_error(rig_joint, decoded[frame], own[frame].source);
    const double limit = tracks_.limit(task.window.first_frame + frame);
    squared_errors_[joint * count + frame] = squared;
    is_within_limits &= squared <= limit * limit;
  }
  return is_within_limits;
}

// On entry, `chosen` and the joint's decoded matrices have the source's values.
void WindowQuantiser::quantise_tracks(const Task& task, std::size_t joint,
                                      std::span<Scalars> chosen) {
  const std::span<const Track> tracks = tracks_.of_joint(joint);
  const std::size_t count = chosen.size();
  const WindowJoint* own = &task.window.joints[joint * count];
  const Affine* decoded = &decoded_[joint * count];
  std::array<double, kLongestSegment> values;
  std::array<Scalars, kLongestSegment> moved;  // Chosen less source, by the joint's own tracks.
  for (std::size_t i = tracks.size(); i-- > 0;) {
    const std::size_t track = tracks_.first_animated[joint] + i;
    const std::size_t row = tracks[i].row;
    const Correction* corrections = &task.window.corrections[track * count];
    for (std::size_t frame = 0; frame < count; ++frame) {
      const Correction& correction = corrections[frame];
      double value =
          chosen[frame][row] - inner_product(decoded[frame] - own[frame].source, correction.probe);
      for (std::size_t k = i + 1; k < tracks.size(); ++k)
        value -= correction.coupling[k] * moved[frame][k];
      values[frame] = value;
    }
    quantise(std::span{values}.first(count), task.length, task.ranges[track], task.boost,
             lines_[track]);
    for (std::size_t frame = 0; frame < count; ++frame) {
      moved[frame][i] = values[frame] - chosen[frame][row];
      chosen[frame][row] = values[frame];
    }
  }
}

}  // namespace tendon::importers
