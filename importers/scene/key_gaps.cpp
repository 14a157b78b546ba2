#include "scene/key_gaps.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace tendon::importers {
namespace {

// A stray key's gap is at least this many times as long as the rest of the clip.
constexpr double kStrayRatio = 9;
// Passing over a shorter gap would save little, and a clip that keeps all its frames needs no table
// of their times.
constexpr std::size_t kShortestKeyGap = 1024;

struct PoserWithGaps {
  std::function<void(double, std::span<Trs>)> pose_at{};
  std::vector<std::pair<double, double>> gaps{};  // In seconds, since the frames can be edited.

  void operator()(double seconds, std::span<Trs> pose) const { pose_at(seconds, pose); }
};

}  // namespace

std::string StrayKey::explain(std::string_view name) const {
  const std::string cause =
      curve ? fmt::format("{} has a key at frame {:.10g}, far from the others", name, frame)
            : fmt::format("the range reaches to frame {:.10g}, far from the keys", frame);
  return fmt::format("{}; unless the clip is meant to be that long, pass --frames={:.10g}:{:.10g}",
                     cause, others.first, others.last);
}

std::optional<StrayKey> find_stray_key(std::span<const SceneCurve* const> curves,
                                       FrameRange range) {
  if (!(range.last - range.first >= kShortestStrayGap)) return std::nullopt;
  std::vector<StrayKey> keys;
  for (std::size_t i = 0; i < curves.size(); ++i) {
    for (const CurveKey& key : curves[i]->keys) {
      if (key.input >= range.first && key.input <= range.last) keys.push_back({i, key.input});
    }
  }
  keys.insert(keys.end(), {{.frame = range.first}, {.frame = range.last}});
  std::ranges::stable_sort(keys, {}, &StrayKey::frame);
  const auto same_frame = [](const StrayKey& a, const StrayKey& b) { return a.frame == b.frame; };
  keys.erase(std::unique(keys.begin(), keys.end(), same_frame), keys.end());
  if (keys.size() < 3) return std::nullopt;

  // The clip that was meant is the longest run of keys with no long gap in it.
  std::span<const StrayKey> run;
  for (std::size_t begin = 0, end = 1; end <= keys.size(); ++end) {
    if (end < keys.size() && keys[end].frame - keys[end - 1].frame < kShortestStrayGap) continue;
    if (end - begin > run.size()) run = std::span{keys}.subspan(begin, end - begin);
    begin = end;
  }
  const FrameRange others{run.front().frame, run.back().frame};
  const double before = others.first - range.first;
  const double after = range.last - others.last;
  if (run.size() < 2 || before + after < kStrayRatio * (others.last - others.first)) {
    return std::nullopt;
  }
  StrayKey stray = before > after ? keys.front() : keys.back();
  stray.others = others;
  return stray;
}

void declare_key_gaps(Motion& motion, std::span<const Knot> frames) {
  std::vector<KeyGap> gaps;
  for (std::size_t key = 0, next = 1; next < frames.size(); ++next) {
    if (!frames[next].is_key) continue;
    if (next - key >= kShortestKeyGap) gaps.push_back({key, next});
    key = next;
  }
  declare_key_gaps(motion, gaps);
}

void declare_key_gaps(Motion& motion, std::span<const KeyGap> gaps) {
  PoserWithGaps poser;
  for (const KeyGap& gap : gaps) {
    poser.gaps.emplace_back(motion.frames[gap.first], motion.frames[gap.last]);
  }
  if (poser.gaps.empty() || !motion.pose_at) return;
  poser.pose_at = std::move(motion.pose_at);
  motion.pose_at = std::move(poser);
}

std::vector<KeyGap> key_gaps(const Motion& motion) {
  std::vector<KeyGap> gaps;
  const auto* poser = motion.pose_at.target<PoserWithGaps>();
  if (poser == nullptr || !motion.continuous) return gaps;
  const std::vector<double>& frames = motion.frames;
  for (const auto& [start, end] : poser->gaps) {
    const auto first = std::ranges::lower_bound(frames, start) - frames.begin();
    const auto last = std::ranges::upper_bound(frames, end) - frames.begin() - 1;
    if (first < last) {
      gaps.push_back({static_cast<std::size_t>(first), static_cast<std::size_t>(last)});
    }
  }
  return gaps;
}

const decltype(Motion::pose_at)& poser_without_gaps(const Motion& motion) {
  const auto* poser = motion.pose_at.target<PoserWithGaps>();
  return poser != nullptr ? poser->pose_at : motion.pose_at;
}

std::vector<double> sparse_frames(const Motion& motion) {
  std::vector<double> frames;
  std::size_t next = 0;
  for (const KeyGap& gap : key_gaps(motion)) {
    for (; next < gap.first; ++next) frames.push_back(motion.frames[next]);
    const std::size_t stride = std::max<std::size_t>((gap.last - gap.first) / kShortestKeyGap, 1);
    for (; next < gap.last; next += stride) frames.push_back(motion.frames[next]);
    next = gap.last;
  }
  for (; next < motion.frames.size(); ++next) frames.push_back(motion.frames[next]);
  return frames;
}

}  // namespace tendon::importers
