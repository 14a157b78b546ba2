#include "load/description/clips.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <filesystem>

#include "edits/additive.hpp"
#include "edits/cut.hpp"
#include "edits/root_motion.hpp"
#include "load/description/clock.hpp"
#include "load/description/curves.hpp"
#include "load/description/figure.hpp"
#include "load/description/open_loop.hpp"
#include "retarget/retarget.hpp"
#include "scene/pairing.hpp"
#include "scene/transform.hpp"
#include "text/disk.hpp"
#include "text/paths.hpp"
#include "text/reader.hpp"

namespace tendon::importers::description {
namespace {

using Kind = Json::Kind;

Wrap parse_wrap(const Json& json) {
  struct Mode {
    std::string name;
    Wrap wrap;
  };
  const std::array modes{Mode{"clamp", Wrap::kClamp}, Mode{"loop", Wrap::kLoop},
                         Mode{"loop_open", Wrap::kLoopOpen}, Mode{"ping_pong", Wrap::kPingPong}};
  return modes[json.index_in({"wrap mode", modes})].wrap;
}

// A time alone, or an object that may also give an end and a number.
SceneEvent parse_event(const Json& json, std::string name, const Clock& clock) {
  if (!json.is(Kind::kObject)) return {clock.seconds(json), std::move(name)};
  json.allow_keys({"at", "until", "value"});
  SceneEvent event{clock.seconds(json.at("at")), std::move(name)};
  if (const Json* until = json.find("until")) {
    event.duration = clock.seconds(*until) - event.seconds;
    if (event.duration < 0) until->fail("the event ends before it starts");
  }
  if (const Json* value = json.find("value")) event.value = value->number();
  return event;
}

// Each name replaces what the clip had of that name.
void set_events(std::vector<SceneEvent>& events, const Json& json, const Clock& clock,
                bool are_markers) {
  std::vector<SceneEvent> given;
  for (const Json& times : json.members()) {
    for (const Json& time : times.items()) {
      if (are_markers && time.is(Kind::kObject))
        time.fail_expecting("a time, which is all that a marker has");
      given.push_back(parse_event(time, times.key().string(), clock));
    }
  }
  std::erase_if(events, [&](const SceneEvent& event) { return json.find(event.name) != nullptr; });
  events.insert(events.end(), given.begin(), given.end());
  std::ranges::stable_sort(events, {}, &SceneEvent::seconds);
}

void refuse_additive(const SceneClip& clip, const Json& where) {
  if (clip.additive) {
    where.fail(fmt::format("clip \"{}\" is additive, and this needs whole poses", clip.name));
  }
}

std::vector<JointOverride> parse_joint_map(const Json* json, const Scene& source,
                                           const Scene& target) {
  std::vector<JointOverride> overrides;
  if (json == nullptr) return overrides;
  const Names sources{"joint", source.joints};
  const Names targets{"joint", target.joints};
  for (const Json& pair : json->members()) {
    overrides.push_back({pair.key().index_in(targets)});
    if (!pair.is(Kind::kNull)) overrides.back().source = pair.index_in(sources);
  }
  return overrides;
}

class ClipEditor {
 public:
  /// `joint_map`, which may be null, serves the entries that have none.
  ClipEditor(Scene& scene, retargeting::FigureOnDemand& figure, const Json* joint_map,
             const Context& context)
      : scene_{scene},
        figure_{figure},
        joint_map_{joint_map},
        context_{context},
        clips_{"clip", scene.clips} {}

  /// The clip of the scene that the entry starts from, or null.
  [[nodiscard]] const SceneClip* find_source(const Json& entry) const {
    if (entry.find("retarget") != nullptr) return nullptr;
    const Json* from = entry.find("from");
    const auto index = clips_.find(from != nullptr ? from->string() : entry.key().string());
    return index ? &scene_.clips[*index] : nullptr;
  }

  /// Returns the name of the clip that was made or changed.
  std::string apply(const Json& entry) {
    std::string name = entry.key().string();
    SceneClip clip = entry.find("retarget") != nullptr ? retargeted(entry) : source_of(entry);
    // An entry that makes no new clip edits the one that it names, even by its alias.
    if (entry.find("retarget") == nullptr && entry.find("from") == nullptr) name = clip.name;
    if (const Json* range = entry.find("frames")) cut(clip, *range, Clock{clip, entry});
    clip.name = name;
    if (const Json* pairs = entry.find("mirror")) mirror(clip, *pairs);
    if (const Json* wrap = entry.find("wrap")) clip.wrap = parse_wrap(*wrap);
    const Clock clock{clip, entry};
    if (const Json* events = entry.find("events")) set_events(clip.events, *events, clock, false);
    if (const Json* markers = entry.find("markers"))
      set_events(clip.markers, *markers, clock, true);
    if (const Json* curves = entry.find("curves")) set_curves(*curves, clock, clip, scene_);
    if (const Json* root = entry.find("root_motion")) extract(clip, *root);
    if (const Json* base = entry.find("additive")) subtract(clip, *base, entry);
    if (clip.wrap == Wrap::kLoopOpen) settle_last_interval(clip, entry, context_.report);

    const auto same = std::ranges::find(scene_.clips, name, &SceneClip::name);
    clip.alias = same != scene_.clips.end() ? same->alias : std::string{};
    if (same != scene_.clips.end()) {
      *same = std::move(clip);
    } else {
      clips_.add(name);
      scene_.clips.push_back(std::move(clip));
    }
    return name;
  }

 private:
  // Each edit wraps the motion before it, so a long chain of them would overflow the stack.
  SceneClip source_of(const Json& entry) {
    constexpr int kLongestChain = 32;
    for (const char* key : {"joint_map", "reference", "figure"}) {
      if (const Json* json = entry.find(key)) json->key().fail("this needs \"retarget\" beside it");
    }
    const Json name = entry.key();
    const Json& from = entry.find("from") != nullptr ? entry.at("from") : name;
    const SceneClip& source = scene_.clips[from.index_in(clips_)];
    const int length = chain_lengths_[source.name] + 1;
    if (length > kLongestChain) {
      from.fail(fmt::format("more than {} clips are each made from the last", kLongestChain));
    }
    chain_lengths_[name.string()] = length;
    return source;
  }

  const Scene& read_other(const Json& file) {
    const std::filesystem::path folder = to_path(file.place().file).parent_path();
    const std::string path = to_text(folder / to_path(file.string()));
    if (const auto found = others_.find(path); found != others_.end()) return found->second;
    if (file_type_at(to_path(path)) != std::filesystem::file_type::regular) {
      file.fail(fmt::format("there is no file \"{}\"", path));
    }
    const ImportOptions options{.encoding = context_.options.encoding,
                                .search_paths = context_.options.search_paths,
                                .trim = context_.options.trim,
                                .textures = TextureStorage::kNone};
    return others_[path] = import_files({&path, 1}, options, context_.report);
  }

  SceneClip retargeted(const Json& entry) {
    const Json& file = entry.at("retarget");
    const Scene& other = read_other(file);
    if (other.clips.empty()) file.fail("this file has no clips");
    const Json name = entry.key();
    const Json* from = entry.find("from");
    if (from == nullptr && other.clips.size() > 1) from = &name;
    const SceneClip& clip =
        other.clips[from != nullptr ? from->index_in({"clip", other.clips}) : 0];
    const Json* map = entry.find("joint_map") != nullptr ? entry.find("joint_map") : joint_map_;
    RetargetChoices choices{.overrides = parse_joint_map(map, other, scene_),
                            .show_pairs = context_.options.show_pairs};
    if (const Json* frame = entry.find("reference")) {
      choices.reference = reference_pose(*frame, entry, other, clip);
    }
    std::optional<Scene> described;
    if (const Json* stated = entry.find("figure")) state_figure(*stated, described.emplace(other));
    return retarget_clips({clip}, described ? *described : other, scene_, figure(file), choices,
                          file.place(), context_.report)[0];
  }

  [[nodiscard]] const retargeting::Figure& figure(const Json& json) const {
    if (scene_.joints.empty()) json.fail("there is no skeleton");
    return figure_.get();
  }

  // A frame of the clip itself, or of another file with the same joints.
  std::vector<Trs> reference_pose(const Json& json, const Json& entry, const Scene& source,
                                  const SceneClip& clip) {
    if (!json.is(Kind::kObject)) {
      return local_pose(source.joints, clip, Clock{clip, entry}.seconds(json));
    }
    json.allow_keys({"file", "frame"});
    const Json& file = json.at("file");
    const Scene& other = read_other(file);
    const SceneClip still;
    const SceneClip& standing = other.clips.empty() ? still : other.clips[0];
    const Json* frame = json.find("frame");
    const std::vector<Trs> theirs = local_pose(
        other.joints, standing, frame != nullptr ? Clock{standing, entry}.seconds(*frame) : 0);
    const Pairing pairing = pair_by_name(other.joints, source.joints);
    if (2 * std::ranges::count(pairing.source_of, -1) > std::ssize(source.joints)) {
      file.fail(fmt::format("this file lacks most joints of {}", source.source));
    }
    std::vector<Trs> pose = rest_pose(source.joints);
    for (std::size_t joint = 0; joint < pose.size(); ++joint) {
      if (pairing.source_of[joint] >= 0)
        pose[joint].rotation = theirs[pairing.source_of[joint]].rotation;
    }
    return pose;
  }

  void mirror(SceneClip& clip, const Json& json) const {
    const bool is_flag = json.is(Kind::kBoolean);
    if (is_flag && !json.boolean()) return;
    refuse_additive(clip, json);
    mirror_clip(clip, scene_, figure(json),
                parse_joint_map(is_flag ? nullptr : &json, scene_, scene_));
  }

  void cut(SceneClip& clip, const Json& range, const Clock& clock) const {
    const auto [first, last] = clock.range(range);
    clip = cut_clip(clip, first, last, scene_.up);
  }

  void extract(SceneClip& clip, const Json& json) const {
    const bool is_short = !json.is(Kind::kObject);
    if (!is_short) json.allow_keys({"joint", "translation", "vertical", "yaw", "recenter"});
    refuse_additive(clip, json);
    if (!clip.root_motion.empty()) json.fail("this clip's root motion has been extracted already");
    extract_root_motion(
        clip, scene_,
        {.joint = (is_short ? json : json.at("joint")).index_in({"joint", scene_.joints}),
         .translation = json.boolean_or("translation", true),
         .vertical = json.boolean_or("vertical", false),
         .yaw = json.boolean_or("yaw", false),
         .recenter = json.boolean_or("recenter", false)});
  }

  void subtract(SceneClip& clip, const Json& json, const Json& entry) const {
    if (!json.is(Kind::kBoolean)) {
      json.allow_keys({"clip", "frame", "model_space"});
    } else if (!json.boolean()) {
      return refuse_additive(clip, json);
    }
    const Json* other = json.find("clip");
    const SceneClip base = other != nullptr ? scene_.clips[other->index_in(clips_)] : clip;
    refuse_additive(clip, json);
    refuse_additive(base, other != nullptr ? *other : json);
    std::optional<double> seconds;
    if (other == nullptr) seconds = 0;
    if (const Json* frame = json.find("frame")) seconds = Clock{base, entry}.seconds(*frame);
    for (const SceneCurve& curve : clip.curves) {
      if (!curve.driver) continue;
      context_.report.warn(
          json.place(),
          fmt::format("\"{}\" is a driven key; it is left to the layers below", curve.channel));
    }
    if (const NameList lost = find_scales_from_zero(clip, base, seconds, scene_); !lost.empty()) {
      context_.report.warn(
          json.place(),
          fmt::format("the reference has a scale of 0, which no factor can grow, so clip \"{}\" "
                      "leaves the scale of these alone: {}; choose another \"frame\"",
                      clip.name, lost.text()));
    }
    make_additive(clip, base, seconds, scene_, json.boolean_or("model_space", false));
  }

  Scene& scene_;
  retargeting::FigureOnDemand& figure_;
  const Json* joint_map_;
  const Context& context_;
  Names clips_;
  std::map<std::string, int> chain_lengths_;
  std::map<std::string, Scene> others_;  // By path.
};

}  // namespace

std::vector<std::string> edit_clips(const Json& description, Scene& scene,
                                    retargeting::FigureOnDemand& figure, const ApartClips& apart,
                                    const Context& context) {
  const Json* entries = description.find("clips");
  if (entries == nullptr) return {};
  ClipEditor editor{scene, figure, description.find("joint_map"), context};
  std::vector<std::string> names;
  for (const Json& entry : entries->members()) {
    entry.allow_keys({"from", "retarget", "joint_map", "reference", "figure", "frames", "fps",
                      "mirror", "wrap", "events", "markers", "curves", "root_motion", "additive"});
    if (!apart.is_for_other_import(entry, editor.find_source(entry))) {
      names.push_back(editor.apply(entry));
    } else if (const Json* curves = entry.find("curves")) {
      add_channels(*curves, scene);  // Both blobs need the same skeleton.
    }
  }
  return names;
}

}  // namespace tendon::importers::description
