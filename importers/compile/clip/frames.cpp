#include "compile/clip/frames.hpp"

#include <fmt/format.h>

#include "compile/clip/mixing.hpp"
#include "compile/clip/tuning.hpp"
#include "core/frames_at.hpp"
#include "scene/key_gaps.hpp"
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
      chains[joint] = chains[parent] +
                      glm::dvec2{1, glm::distance(model[joint].origin(), model[parent].origin())};
    }
    const double reach = chains[joint].y + rig[joint].shell * largest_scale(model[joint]);
    const double error =
        std::sqrt(chains[joint].x + 2) *
        (kPositionRoundings * glm::length(model[joint].origin()) + kAngleRoundings * reach);
    if (!(error <= worst)) worst = error;
  }
  return worst * kHalfLastPlace;
}

class FrameChooser {
 public:
  FrameChooser(const ClipSource& source, double budget)
      : source_{source},
        times_{source.clip().motion.frames},
        steps_{source.clip().motion.steps},
        budget_{budget},
        turns_(source.rig().size(), glm::dquat{1, 0, 0, 0}) {
    std::ranges::sort(steps_);
    frames_.joint_count = source.rig().size();
  }

  Frames run() {
    const std::vector<bool> needless = find_needless_frames();
    const double interval = times_.back() / std::max<double>(1, times_.size() - 1);
    for (std::size_t frame = 0; frame < times_.size(); ++frame) {
      const double seconds = times_[frame];
      if (needless[frame]) frames_.evenly_spaced = false;
      if (!needless[frame]) add_source_frame(frame);
      if (std::abs(seconds - interval * static_cast<double>(frame)) > seconds * kTimeRounding)
        frames_.evenly_spaced = false;
    }
    if (frames_.list.size() != times_.size()) frames_.evenly_spaced = false;
    return std::move(frames_);
  }

  // Tries a sample of the source's frames, and refuses a clip that is sure to need too many. One
  // that is too close to call is refused when it gets there.
  void refuse_if_too_long() {
    constexpr std::size_t kMostTrials = 1024;
    constexpr std::size_t kFewestTrials = 16;
    constexpr std::size_t kFramesPerTrial = 16;  // Keeps the trials a small part of the work.
    constexpr double kStandardErrors = 4;
    constexpr double kGoldenRatio = 0.6180339887498949;  // Its multiples fall in with no rhythm.
    const std::size_t trials = std::min(times_.size() / kFramesPerTrial, kMostTrials);
    const auto count = static_cast<double>(times_.size());
    const double most = 3 * count + times_.back() / kShortestInterval;
    if (trials < kFewestTrials || most <= kMaxFrames || !key_gaps(source_.clip().motion).empty()) {
      return;
    }
    double sum = 0;
    double squares = 0;
    for (std::size_t trial = 1; trial <= trials; ++trial) {
      const double share = std::fmod(kGoldenRatio * static_cast<double>(trial), 1);
      const double added = frames_added_for(1 + static_cast<std::size_t>(share * (count - 1)));
      sum += added;
      squares += added * added;
    }
    const auto tried = static_cast<double>(trials);
    const double mean = sum / tried;
    const double error = std::sqrt(std::max(squares / tried - mean * mean, 0.0) / tried);
    if ((mean - kStandardErrors * error) * count > kMaxFrames) fail_too_long();
  }

 private:
  double frames_added_for(std::size_t frame) {
    frames_ = {.joint_count = frames_.joint_count};
    append(sample(times_[frame - 1]));
    add_source_frame(frame);
    return static_cast<double>(frames_.list.size() - 1);
  }

  [[noreturn]] void fail_too_long() const {
    source_.fail(
        fmt::format("following its curves takes more than {} frames; raise the tolerance, "
                    "or keep a part of it with --frames",
                    kMaxFrames));
  }

  void add_source_frame(std::size_t frame) {
    const double seconds = times_[frame];
    const double next = frame + 1 < times_.size() ? times_[frame + 1] : seconds;
    const auto step = std::ranges::lower_bound(steps_, seconds - kOnFrame);
    step != steps_.end() && *step <= seconds + kOnFrame ? add_step(seconds, next)
                                                        : lead_to(sample(seconds));
  }

  // The frames in long gaps between keys that their neighbours can stand in for. Leaving any out
  // costs a table of times, so none is unless most of the clip is.
  [[nodiscard]] std::vector<bool> find_needless_frames() const {
    std::vector<bool> needless(times_.size());
    // The frames beside the keys stay, since a key may be a step.
    for (const KeyGap& gap : key_gaps(source_.clip().motion)) {
      mark_needless(gap.first + 1, gap.last - 1, needless);
    }
    if (2 * std::ranges::count(needless, true) < std::ssize(needless)) {
      needless.assign(needless.size(), false);
    }
    return needless;
  }

  void mark_needless(std::size_t first, std::size_t last, std::vector<bool>& needless) const {
    constexpr std::size_t kShortestRun = 4;  // Testing a shorter one costs more than keeping it.
    if (last < first + kShortestRun) return;
    if (is_straight(first, last)) {
      for (std::size_t frame = first + 1; frame < last; ++frame) needless[frame] = true;
      return;
    }
    const std::size_t middle = first + (last - first) / 2;
    mark_needless(first, middle, needless);
    mark_needless(middle, last, needless);
  }

  // A wheel can make whole turns between the probes, so the speed at the start is tested too.
  [[nodiscard]] bool is_straight(std::size_t first, std::size_t last) const {
    constexpr double kPartOfFrame = 0.37;
    const Sample from = sample(times_[first]);
    const Sample to = sample(times_[last]);
    const double soon = kPartOfFrame / static_cast<double>(last - first);
    return error_at(from, to, soon, model_at(from, to, soon)) <= budget_ &&
           mixing_error(from, to, probe(from, to)) <= budget_;
  }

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

  [[nodiscard]] std::vector<Affine> model_at(const Sample& from, const Sample& to,
                                             double amount) const {
    return source_.model_of(source_.pose_at(glm::mix(from.seconds, to.seconds, amount)));
  }

  [[nodiscard]] ProbedModels probe(const Sample& from, const Sample& to) const {
    ProbedModels models;
    for (std::size_t i = 0; i < kProbes.size(); ++i) models[i] = model_at(from, to, kProbes[i]);
    return models;
  }

  [[nodiscard]] double error_at(const Sample& from, const Sample& to, double amount,
                                std::span<const Affine> exact) const {
    return error_between(source_.rig(), source_.model_of(mix_on_arcs(from.pose, to.pose, amount)),
                         exact);
  }

  [[nodiscard]] double mixing_error(const Sample& from, const Sample& to,
                                    const ProbedModels& exact) const {
    double error = 0;
    for (std::size_t i = 0; i < kProbes.size(); ++i)
      error = std::max(error, error_at(from, to, kProbes[i], exact[i]));
    return error * tuning::kProbeMargin;
  }

  void lead_to(Sample to) {
    if (frames_.list.empty() || !source_.clip().motion.continuous) return append(std::move(to));
    const double start = last_.seconds;
    const ProbedModels exact = probe(last_, to);
    const double error = mixing_error(last_, to, exact);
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
    if (error > budget_ || to.seconds - start < shortest / 2) return append(std::move(to));
    store(std::move(to));
    Frame& from = frames_.list[frames_.list.size() - 2];
    from.leads_smoothly = true;
    from.mixing_error = std::max(from.mixing_error, error);
    frames_.list.back().mixing_error = error;
    choose_last_mixing(source_, budget_, &exact, frames_);
  }

  // Adds a frame, with no bound on what lies between it and the last.
  void append(Sample next) {
    store(std::move(next));
    if (frames_.list.size() > 1) choose_last_mixing(source_, budget_, nullptr, frames_);
  }

  void store(Sample next) {
    if (frames_.list.size() == kMaxFrames) fail_too_long();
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
    const glm::vec3 p{glm::dvec3{turn.x, turn.y, turn.z} * (1 / (1 + turn.w))};
    const glm::vec3 t{local.translation - rest.translation};
    const glm::vec3 s{local.scale - rest.scale};
    frames_.values.push_back({p.x, p.y, p.z, t.x, t.y, t.z, s.x, s.y, s.z});
  }

  const ClipSource& source_;
  const std::vector<double>& times_;  // Of the source's frames.
  std::vector<double> steps_;
  double budget_;
  std::vector<glm::dquat> turns_;  // Each joint's, in the last frame.
  Sample last_;
  Frames frames_;
};

}  // namespace

Frames choose_frames(const ClipSource& source, double mixing_budget) {
  FrameChooser{source, mixing_budget}.refuse_if_too_long();
  return FrameChooser{source, mixing_budget}.run();
}

}  // namespace tendon::importers
