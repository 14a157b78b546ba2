#include "compile/clip/frames.hpp"

#include <fmt/format.h>

#include "compile/clip/tuning.hpp"
#include "frames_at.hpp"
#include "tendon/limits.hpp"

namespace tendon::importers {
namespace {

/// How far from a step the source is asked for the pose on either side of it.
constexpr double kInstant = 1e-6;
/// A step that is this near to a frame, in seconds, is on it.
constexpr double kOnFrame = 1e-9;
/// Frames are never added closer together than this, in seconds, or as a share of the time so far,
/// where floats could not tell them apart well. What happens faster counts as a jump.
constexpr double kShortestInterval = 5e-5;
constexpr double kShortestShare = 0x1p-19;

struct Sample {
  double seconds = 0;
  std::vector<Trs> pose{};
};

// As the runtime does it.
std::vector<Trs> mix(std::span<const Trs> from, std::span<const Trs> to, double amount) {
  std::vector<Trs> pose(from.size());
  for (std::size_t joint = 0; joint < pose.size(); ++joint) {
    const Trs& a = from[joint];
    const Trs& b = to[joint];
    const double signed_amount = std::copysign(amount, glm::dot(a.rotation, b.rotation));
    pose[joint] = {glm::mix(a.translation, b.translation, amount),
                   glm::normalize(a.rotation * (1 - amount) + b.rotation * signed_amount),
                   glm::mix(a.scale, b.scale, amount)};
  }
  return pose;
}

// Each joint of a chain rounds its position, and an angle that swings everything below it.
double rounding_error_of(const Rig& rig, std::span<const Affine> model) {
  // How many roundings, of half a float's last place, each of the two is allowed. They add up
  // like a random walk. Too few only cost a second encoding, once the runtime is seen to exceed
  // them.
  constexpr double kPositionRoundings = 1.5;
  constexpr double kAngleRoundings = 5;
  constexpr double kHalfLastPlace = 0x1p-24;
  std::vector<glm::dvec2> chains(rig.size(), {1, 0});  // Joints and length, from the root.
  double worst = 0;
  for (std::size_t joint = 0; joint < rig.size(); ++joint) {
    if (const int parent = rig[joint].parent; parent >= 0) {
      chains[joint] =
          chains[parent] + glm::dvec2{1, glm::distance(model[joint][3], model[parent][3])};
    }
    const double reach = chains[joint].y + rig[joint].shell * largest_scale(model[joint]);
    const double error =
        std::sqrt(chains[joint].x + 2) *
        (kPositionRoundings * glm::length(model[joint][3]) + kAngleRoundings * reach);
    if (!(error <= worst)) worst = error;
  }
  return worst * kHalfLastPlace;
}

class FrameChooser {
 public:
  FrameChooser(const ClipSource& source, double budget)
      : source_{source}, budget_{budget}, turns_(source.rig().size(), glm::dquat{1, 0, 0, 0}) {}

  Frames run() {
    const Motion& motion = source_.clip().motion;
    std::vector<double> steps = motion.steps;
    std::ranges::sort(steps);
    const double interval = motion.frames.back() / std::max<double>(1, motion.frames.size() - 1);
    for (std::size_t frame = 0; frame < motion.frames.size(); ++frame) {
      const double seconds = motion.frames[frame];
      const double next = frame + 1 < motion.frames.size() ? motion.frames[frame + 1] : seconds;
      const auto step = std::ranges::lower_bound(steps, seconds - kOnFrame);
      step != steps.end() && *step <= seconds + kOnFrame ? add_step(seconds, next)
                                                         : lead_to(sample(seconds));
      if (std::abs(seconds - interval * static_cast<double>(frame)) > seconds * kTimeRounding)
        frames_.evenly_spaced = false;
    }
    if (frames_.list.size() != motion.frames.size()) frames_.evenly_spaced = false;
    return std::move(frames_);
  }

 private:
  [[nodiscard]] Sample sample(double seconds) const { return {seconds, source_.pose_at(seconds)}; }

  [[nodiscard]] double distance(std::span<const Trs> a, std::span<const Trs> b) const {
    return error_between(source_.rig(), source_.model_of(a), source_.model_of(b));
  }

  // A step may leave its frame's pose on the way in, on the way out, or both.
  void add_step(double seconds, double next) {
    Sample on = sample(seconds);
    if (seconds > last_.seconds + 2 * kInstant) {
      Sample before = sample(seconds - kInstant);
      if (distance(before.pose, on.pose) > budget_ / 4) {
        lead_to(std::move(before));
        frames_.list.back().seconds = static_cast<float>(seconds);
        append(std::move(on));
      }
    }
    if (frames_.list.empty() || last_.seconds != seconds) lead_to(sample(seconds));
    const double after = seconds + std::max(kInstant, seconds * 4 * kTimeRounding);
    if (after + 2 * kInstant >= next) return;
    if (Sample beyond = sample(after); distance(last_.pose, beyond.pose) > budget_)
      append(std::move(beyond));
  }

  [[nodiscard]] double mixing_error(const Sample& to) const {
    double error = 0;
    for (const double amount : kProbes) {
      const double seconds = glm::mix(last_.seconds, to.seconds, amount);
      error = std::max(error, distance(mix(last_.pose, to.pose, amount), source_.pose_at(seconds)));
    }
    return error * tuning::kProbeMargin;
  }

  void lead_to(Sample to) {
    if (frames_.list.empty() || !source_.clip().motion.continuous) return append(std::move(to));
    const double start = last_.seconds;
    const double error = mixing_error(to);
    const double shortest = std::max(kShortestInterval, to.seconds * kShortestShare);
    if (error > budget_ && to.seconds - start > 2 * shortest) {
      // The error falls with the square of the interval.
      const double needed = std::ceil(std::sqrt(error / budget_) * tuning::kSplitMargin);
      const int pieces = static_cast<int>(
          std::min(needed > tuning::kMostPieces ? 2 : needed, (to.seconds - start) / shortest));
      for (int piece = 1; piece < pieces; ++piece) {
        lead_to(sample(static_cast<float>(start + (to.seconds - start) * piece / pieces)));
      }
      return lead_to(std::move(to));
    }
    append(std::move(to));
    if (error > budget_ || last_.seconds - start < shortest / 2) return;
    Frame& from = frames_.list[frames_.list.size() - 2];
    from.leads_smoothly = true;
    from.mixing_error = std::max(from.mixing_error, error);
    frames_.list.back().mixing_error = error;
  }

  void append(Sample next) {
    if (frames_.list.size() == kMaxFrames) {
      source_.fail(fmt::format(
          "following its curves takes more than {} frames; raise the tolerance", kMaxFrames));
    }
    frames_.list.push_back({static_cast<float>(next.seconds), next.seconds});
    for (std::size_t joint = 0; joint < next.pose.size(); ++joint)
      append_scalars(joint, next.pose[joint]);
    const double rounding = rounding_error_of(source_.rig(), source_.model_of(next.pose));
    constexpr double kMostRounding = kMaxMagnitude * 1e-5;  // A long chain's, at that distance.
    if (!(rounding < kMostRounding)) source_.fail("its joints go further than 1e9 in model space");
    frames_.rounding_error = std::max(frames_.rounding_error, rounding);
    last_ = std::move(next);
  }

  void append_scalars(std::size_t joint, const Trs& local) {
    const Trs rest = source_.clip().additive ? Trs{} : source_.rig()[joint].rest;
    glm::dquat turn = glm::conjugate(rest.rotation) * local.rotation;
    if (glm::dot(turn, turns_[joint]) < 0) turn = -turn;
    if (turn.w < tuning::kLowestW) turn = -turn;
    turns_[joint] = turn;
    const glm::vec3 p{glm::dvec3{turn.x, turn.y, turn.z} / (1 + turn.w)};
    const glm::vec3 t{local.translation - rest.translation};
    const glm::vec3 s{local.scale - rest.scale};
    frames_.values.push_back({p.x, p.y, p.z, t.x, t.y, t.z, s.x, s.y, s.z});
  }

  const ClipSource& source_;
  double budget_;
  std::vector<glm::dquat> turns_;  // Each joint's, in the last frame.
  Sample last_;
  Frames frames_;
};

}  // namespace

Frames choose_frames(const ClipSource& source, double mixing_budget) {
  return FrameChooser{source, mixing_budget}.run();
}

}  // namespace tendon::importers
