#include "fbx/unity/meta.hpp"

#ifdef TENDON_USES_YAML_CPP
#include <fmt/format.h>
#include <yaml-cpp/yaml.h>

#include <algorithm>
#include <cmath>

#include "tendon/limits.hpp"
#include "text/name_list.hpp"
#include "text/reader.hpp"
#include "text/unicode.hpp"

namespace tendon::importers::fbx {
namespace {

// Each holds a copy of its take's list of curves. The longest lists have a few hundred.
constexpr std::size_t kMostUnityClips = 4096;
// An alias can give one list of events to every clip.
constexpr std::size_t kMostUnityEvents = 1U << 20U;

// Values of Unity's WrapMode, which its older animation system uses in place of `loopTime`.
constexpr double kUnityDefaultWrap = 0;
constexpr double kUnityLoop = 2;
constexpr double kUnityPingPong = 4;

Place place_of(const std::string& path, const YAML::Mark& mark) {
  return {path, mark.line + 1, mark.column + 1};
}

class MetaReader {
 public:
  MetaReader(std::string path, Report& report) : path_{std::move(path)}, report_{report} {}

  std::vector<UnityClip> read(const YAML::Node& root) && {
    const YAML::Node importer = root.IsMap() ? member(root, "ModelImporter") : YAML::Node{};
    if (!importer.IsMap()) {
      throw ImportError{{path_},
                        "this is not Unity's .meta file for a model: it has no ModelImporter"};
    }
    const YAML::Node animations = member(importer, "animations");
    if (animations.IsNull() || number(animations, "splitAnimations", 1) == 0) return {};
    default_wrap_ = number(animations, "animationWrapMode", kUnityDefaultWrap);
    const YAML::Node entries = list(animations, "clipAnimations");
    if (entries.size() > kMostUnityClips)
      fail(entries, fmt::format("there are over {} clips", kMostUnityClips));
    std::vector<UnityClip> clips;
    for (const auto& entry : entries) clips.push_back(read_clip(entry));
    warn_of(mirrored_,
            "Unity mirrors these clips, and Tendon does only if a description says \"mirror\"");
    warn_of(offset_, "the cycle offset of these clips is not applied");
    warn_of(with_curves_, "the curves that were added in Unity are left out of these clips");
    return clips;
  }

 private:
  UnityClip read_clip(const YAML::Node& entry) {
    UnityClip clip{place_of(path_, entry.Mark()),
                   text(entry, "name"),
                   text(entry, "takeName"),
                   {number(entry, "firstFrame"), number(entry, "lastFrame")},
                   read_wrap(entry)};
    if (clip.frames.last < clip.frames.first) {
      fail(entry, fmt::format("clip \"{}\" ends at frame {:g}, before it starts at {:g}", clip.name,
                              clip.frames.last, clip.frames.first));
    }
    for (const auto& event : list(entry, "events")) {
      if (++event_count_ > kMostUnityEvents) fail(event, "there are too many events");
      const double share = std::clamp(number(event, "time"), 0.0, 1.0);
      const double value = number(event, "floatParameter", 0);
      clip.events.push_back({.seconds = std::lerp(clip.frames.first, clip.frames.last, share),
                             .name = text(event, "functionName"),
                             .value = value != 0 ? value : number(event, "intParameter", 0)});
    }
    // Unity's editor keeps an event that was added and never named, and cannot call it.
    std::erase_if(clip.events, [](const SceneEvent& event) { return event.name.empty(); });
    std::ranges::stable_sort(clip.events, {}, &SceneEvent::seconds);
    if (number(entry, "mirror", 0) != 0) mirrored_.add(clip.name);
    if (number(entry, "cycleOffset", 0) != 0) offset_.add(clip.name);
    if (list(entry, "curves").size() > 0) with_curves_.add(clip.name);
    return clip;
  }

  // `loop` does not make a clip loop: it has the older system add a frame that closes one.
  [[nodiscard]] Wrap read_wrap(const YAML::Node& entry) const {
    if (number(entry, "loopTime", 0) != 0) return Wrap::kLoop;
    double mode = number(entry, "wrapMode", kUnityDefaultWrap);
    if (mode == kUnityDefaultWrap) mode = default_wrap_;
    if (mode == kUnityLoop) return number(entry, "loop", 0) != 0 ? Wrap::kLoopOpen : Wrap::kLoop;
    return mode == kUnityPingPong ? Wrap::kPingPong : Wrap::kClamp;
  }

  // Null if it is missing.
  [[nodiscard]] YAML::Node member(const YAML::Node& owner, const char* key) const {
    if (!owner.IsMap()) fail(owner, fmt::format("expected keys such as {}", key));
    const YAML::Node value = owner[key];
    return value.IsDefined() ? value : YAML::Node{};
  }

  [[nodiscard]] YAML::Node list(const YAML::Node& owner, const char* key) const {
    const YAML::Node value = member(owner, key);
    if (!value.IsNull() && !value.IsSequence()) fail(value, fmt::format("{} must be a list", key));
    return value;
  }

  [[nodiscard]] std::string text(const YAML::Node& owner, const char* key) const {
    const YAML::Node value = member(owner, key);
    if (value.IsNull()) return {};
    if (!value.IsScalar()) fail(value, fmt::format("{} must be one value", key));
    return as_utf8(value.Scalar());
  }

  // The library would read numbers by the program's locale.
  [[nodiscard]] double number(const YAML::Node& owner, const char* key,
                              std::optional<double> fallback = {}) const {
    const std::string written = text(owner, key);
    if (written.empty() && fallback) return *fallback;
    if (written.empty()) fail(owner, fmt::format("{} is missing", key));
    const std::optional<double> value = parse_real(written);
    if (!value) fail(owner[key], fmt::format("in {}: {}", key, explain_bad_real(written)));
    if (std::abs(*value) > kMaxMagnitude) fail(owner[key], fmt::format("{} is too large", key));
    return *value;
  }

  [[noreturn]] void fail(const YAML::Node& node, std::string_view cause) const {
    throw ImportError{place_of(path_, node.Mark()), cause};
  }

  void warn_of(const NameList& clips, std::string_view cause) const {
    if (!clips.empty()) report_.warn({path_}, fmt::format("{}: {}", cause, clips.text()));
  }

  std::string path_;
  Report& report_;
  double default_wrap_ = kUnityDefaultWrap;
  std::size_t event_count_ = 0;
  NameList mirrored_;
  NameList offset_;
  NameList with_curves_;
};

}  // namespace

std::vector<UnityClip> read_unity_clips(File meta, const Context& context) {
  const Text text{std::move(meta), context};
  try {
    return MetaReader{text.path(), context.report}.read(YAML::Load(std::string{text.view()}));
  } catch (const YAML::Exception& error) {
    throw ImportError{place_of(text.path(), error.mark),
                      "this is not valid YAML: " + printable(error.msg)};
  }
}

}  // namespace tendon::importers::fbx
#else
namespace tendon::importers::fbx {

std::vector<UnityClip> read_unity_clips(File meta, const Context& /*context*/) {
  throw ImportError{{std::move(meta.path)},
                    "this Tendon was built without YAML; install libyaml-cpp-dev and build it "
                    "again, or cut the clips in a description"};
}

}  // namespace tendon::importers::fbx
#endif
