#include "scene/motion_digest.hpp"

#include <glm/common.hpp>
#include <mutex>
#include <utility>

#include "scene/key_gaps.hpp"
#include "scene/transform.hpp"
#include "text/packing.hpp"

namespace tendon::importers {
namespace {

/// How far into a span it is probed: the golden section. Half way, a change to both of its handles
/// can cancel out.
constexpr double kIntoSpan = 0.3819660112501051;

/// While a digest is being made: each mark that was called, and the time that it was asked for.
thread_local std::string* called_marks = nullptr;

class ListenForMarks {
 public:
  explicit ListenForMarks(std::string* calls) : earlier_{std::exchange(called_marks, calls)} {}
  ~ListenForMarks() { called_marks = earlier_; }
  ListenForMarks(const ListenForMarks&) = delete;
  ListenForMarks& operator=(const ListenForMarks&) = delete;

 private:
  std::string* earlier_;
};

struct MarkedPoser {
  std::function<Digest()> origin;
  Mark kind;
  decltype(Motion::pose_at) pose_at;

  void operator()(double seconds, std::span<Trs> pose) const {
    if (called_marks != nullptr) *called_marks += pack(origin(), seconds);
    pose_at(seconds, pose);
  }
};

void add_mark(Motion& motion, std::function<Digest()> origin, Mark kind) {
  if (!motion.pose_at) return;
  const std::vector<KeyGap> gaps = key_gaps(motion);
  motion.pose_at = MarkedPoser{std::move(origin), kind, std::move(motion.pose_at)};
  declare_key_gaps(motion, gaps);
}

/// A time inside every `stride`th span.
std::vector<double> inside_spans(std::span<const double> frames, std::size_t stride) {
  std::vector<double> times;
  for (std::size_t frame = 0; frame + 1 < frames.size(); frame += stride)
    times.push_back(glm::mix(frames[frame], frames[frame + 1], kIntoSpan));
  return times;
}

Digest digest_of_poses(const SceneClip& clip, std::span<const SceneJoint> joints,
                       std::span<const double> times) {
  static_assert(sizeof(Trs) == 10 * sizeof(double), "padding would make equal poses differ");
  std::vector<Digest> poses;
  for (const double seconds : times) {
    const std::vector<Trs> pose = local_pose(joints, clip, seconds);
    poses.push_back(
        digest_of({reinterpret_cast<const char*>(pose.data()), pose.size() * sizeof(Trs)}));
  }
  return digest_of(pack(times, poses));
}

}  // namespace

void mark_origin(Motion& motion, const Digest& origin, Mark kind) {
  add_mark(
      motion, [origin] { return origin; }, kind);
}

std::optional<Digest> complete_origin(const Motion& motion) {
  const auto* poser = poser_without_gaps(motion).target<MarkedPoser>();
  if (poser == nullptr || poser->kind != Mark::kComplete) return std::nullopt;
  return poser->origin();
}

void mark_by_spans(SceneClip& clip, std::span<const SceneJoint> joints) {
  // Probed when it is first asked for, which is on the thread that compiles it, if at all.
  struct Spans {
    SceneClip clip;
    std::vector<SceneJoint> joints;
    std::once_flag is_probed{};
    Digest digest{};
  };
  const auto spans = std::make_shared<Spans>();
  spans->clip = {.motion = clip.motion, .additive = clip.additive};
  for (const SceneJoint& joint : joints) spans->joints.push_back({.rest = joint.rest});
  const auto origin = [spans] {
    std::call_once(spans->is_probed, [&] {
      spans->digest = digest_of_poses(spans->clip, spans->joints,
                                      inside_spans(sparse_frames(spans->clip.motion), 1));
    });
    return spans->digest;
  };
  add_mark(clip.motion, origin, Mark::kPartial);
}

std::optional<Digest> digest_of_motion(const SceneClip& clip, std::span<const SceneJoint> joints) {
  const auto& [frames, steps, continuous, pose_at] = clip.motion;
  const std::string timing = pack(frames, steps, continuous, key_gaps(clip.motion));
  if (const std::optional<Digest> origin = complete_origin(clip.motion))
    return digest_of(pack(timing, *origin, clip.additive, rest_pose(joints)));
  const bool is_only_frames = !pose_at || (!continuous && steps.empty());
  std::vector<double> times = sparse_frames(clip.motion);
  if (!is_only_frames) {
    // For an edit that shows on no frame, as mirroring may on a clip of a few keys.
    constexpr std::size_t kMostProbedSpans = 4;
    const std::vector<double> probes =
        inside_spans(times, (times.size() - 1) / kMostProbedSpans + 1);
    times.insert(times.end(), probes.begin(), probes.end());
  }
  std::string marks;
  const ListenForMarks listening{is_only_frames ? nullptr : &marks};
  const Digest poses = digest_of_poses(clip, joints, times);
  if (!is_only_frames && marks.empty()) return std::nullopt;
  return digest_of(pack(timing, poses, marks));
}

}  // namespace tendon::importers
