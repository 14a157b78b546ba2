#include "fbx/unity/clip_list.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "fbx/unity/meta.hpp"
#include "text/name_list.hpp"
#include "text/names.hpp"

namespace tendon::importers::fbx {
namespace {

// A file that is exported again often gets another name for its only take.
std::optional<std::size_t> take_of(const Source& source, const Names& takes,
                                   const UnityClip& clip) {
  if (clip.take.empty() && !source.takes.empty()) return 0;
  if (const std::optional<std::size_t> named = takes.find(clip.take)) return named;
  const bool has_one = source.takes.size() == 1;
  source.context.report.warn(clip.place,
                             fmt::format("clip \"{}\" is {}: {}", clip.name,
                                         has_one ? "cut from the only take" : "left out",
                                         takes.explain_missing(clip.take)));
  return has_one ? std::optional<std::size_t>{0} : std::nullopt;
}

// The clip's frames that the take has, in its own range or by its keys.
std::optional<FrameRange> frames_in(const Take& take, const UnityClip& clip, Report& report) {
  constexpr double kRoundingFrames = 1;  // Unity rounds the ends of a take outward.
  const FrameRange keys = take.changing_frames().value_or(take.frames);
  const FrameRange whole{std::min(keys.first, take.frames.first),
                         std::max(keys.last, take.frames.last)};
  const auto [first, last] = clip.frames;
  if (first >= whole.first - kRoundingFrames && last <= whole.last + kRoundingFrames)
    return clip.frames;
  const bool is_outside = first > whole.last || last < whole.first;
  report.warn(
      clip.place,
      fmt::format(
          "clip \"{}\" is frames {:g} to {:g}, but take \"{}\" has only {:g} to {:g}; it is {}",
          clip.name, first, last, take.name, whole.first, whole.last,
          is_outside ? "left out" : "shortened to fit"));
  if (is_outside) return std::nullopt;
  return FrameRange{std::max(first, whole.first), std::min(last, whole.last)};
}

}  // namespace

void apply_unity_clips(Source& source) {
  const Context& context = source.context;
  if (context.unity_meta.empty()) return;
  const std::string path{context.unity_meta};
  const std::vector<UnityClip> clips = read_unity_clips(read_file(path, context.report), context);
  if (clips.empty()) return;

  const Names names{"take with keys", source.takes};
  std::vector<Take> listed;
  std::set<std::size_t> used;
  for (const UnityClip& clip : clips) {
    const std::optional<std::size_t> index = take_of(source, names, clip);
    const std::optional<FrameRange> frames =
        index ? frames_in(source.takes[*index], clip, context.report) : std::nullopt;
    if (!frames) continue;
    used.insert(*index);
    Take& take = listed.emplace_back(source.takes[*index]);
    if (!clip.name.empty()) take.name = clip.name;
    take.frames = *frames;
    take.wrap = clip.wrap;
    take.events = clip.events;
  }
  NameList unused;
  for (std::size_t index = 0; index < source.takes.size(); ++index) {
    if (!used.contains(index)) unused.add(source.takes[index].name);
  }
  if (!unused.empty()) {
    context.report.note(
        {path}, "takes that no clip is cut from are left out, as in Unity: " + unused.text());
  }
  source.takes = std::move(listed);
}

}  // namespace tendon::importers::fbx
