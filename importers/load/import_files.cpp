#include "load/import_files.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <set>
#include <utility>

#include "edits/convert.hpp"
#include "edits/scale_helpers.hpp"
#include "edits/shear_helpers.hpp"
#include "edits/strip.hpp"
#include "load/blob.hpp"
#include "load/borrowed_clips.hpp"
#include "load/clip_ranges.hpp"
#include "load/description/description.hpp"
#include "load/facing.hpp"
#include "load/formats.hpp"
#include "load/option_bytes.hpp"
#include "load/unity_metas.hpp"
#include "matching/database.hpp"
#include "merge/merge.hpp"
#include "retarget/retarget.hpp"
#include "scene/motion_digest.hpp"
#include "tendon/importers/import.hpp"
#include "text/disk.hpp"
#include "text/jobs.hpp"
#include "text/unicode.hpp"

namespace tendon::importers {
namespace {

struct Input {
  std::size_t argument = 0;
  const Format* format = nullptr;
  std::optional<Scene> waiting{};  // Read, but not merged yet.
  SourceFacts facts{};
  std::size_t turn = 0;  // In the order of reading.
  std::string_view unity_meta{};
};

void check_options(const ImportOptions& options) {
  if (!std::isnormal(options.scale) || options.scale < 0) {
    throw ImportError{{}, "the scale must be a number above 0"};
  }
  if (options.frames &&
      !(std::isfinite(options.frames->first) && options.frames->first <= options.frames->last)) {
    throw ImportError{{}, "the range of frames must not end before it starts"};
  }
}

Scene read_input(const std::string& path, const Format& format, const Context& context) {
  const std::optional<FrameRange>& frames = context.options.frames;
  if (frames && format.frames == Frames::kSetByParser && std::isinf(frames->last)) {
    throw ImportError{{path}, "Maya's curves have no last frame; give both ends of the range"};
  }
  File file = read_file(path, context.report);
  check_signature(file);
  Scene scene = format.read(std::move(file), context);
  scene.source = path;
  // A name taken from the file's own need not be UTF-8.
  for (SceneClip& clip : scene.clips) clip.name = as_utf8(clip.name);
  for (SceneMesh& mesh : scene.meshes) mesh.name = as_utf8(mesh.name);
  return scene;
}

Scene read_referenced_model(const std::string& path, UpAxis up, const Context& context) {
  constexpr double kCentimetre = 0.01;
  ImportOptions options = context.options;
  options.frames.reset();
  SourceFacts unused;
  SourceFacts& facts = context.facts != nullptr ? *context.facts : unused;
  Scene scene = read_input(path, format_of(path), {options, context.report, nullptr, &facts});
  stand_upright(scene, facts, true, context.report);
  convert(scene, up, scene.metres_per_unit > 0 ? scene.metres_per_unit / kCentimetre : 1);
  return scene;
}

// Exporters give every clip one name, and Mixamo adds empty takes beside the real one.
void alias_after_file(Scene& scene) {
  const auto is_the_one = [&](const SceneClip& clip) {
    return scene.clips.size() == 1 || clip.name.find("mixamo.com") != std::string::npos;
  };
  if (std::ranges::count_if(scene.clips, is_the_one) != 1) return;
  std::ranges::find_if(scene.clips, is_the_one)->alias = as_utf8(File{scene.source}.stem());
}

// An alias that a name or an earlier alias hides is of no use.
void drop_hidden_aliases(std::span<SceneClip> clips) {
  std::set<std::string> taken;
  for (const SceneClip& clip : clips) taken.insert(clip.name);
  for (SceneClip& clip : clips) {
    if (!taken.insert(clip.alias).second) clip.alias.clear();
  }
}

// Merges scenes in any order, and gives their clips back in the order of the arguments.
class Assembly {
 public:
  Assembly(std::span<const std::string> paths, std::span<const std::string> descriptions,
           const BorrowedClips& borrowed, const ImportOptions& options, Report& report)
      : paths_{paths},
        descriptions_{descriptions},
        borrowed_{borrowed},
        options_{options},
        report_{report} {}

  [[nodiscard]] const Scene* base() const { return scene_.source.empty() ? nullptr : &scene_; }

  /// Returns whether any of its meshes was kept.
  bool add(Scene scene, const Input& input) {
    if (!scene_.joints.empty() || scene.meshes.empty()) without_model_.insert(input.argument);
    for (std::size_t i = 0; i < scene.clips.size(); ++i) {
      clip_order_.emplace(input.argument, scene_.clips.size() + i);
    }
    if (scene_.joints.empty()) {
      facts_ = input.facts;
    } else {
      align_axes(scene, input.facts, scene_, facts_);
    }
    retarget(scene, input.facts);
    // Clips for a model that is compiled already must leave its skeleton as it is.
    for (const auto copy_helpers : {copy_scale_helpers, copy_shear_helpers}) {
      if (!options_.new_clips_only) copy_helpers(scene_, scene);
      copy_helpers(scene, scene_);
    }
    return merge(scene_, std::move(scene), report_, input.format->keeps_joint_order);
  }

  /// `captures` gets the names of the clips that are not the model's own.
  Scene finish(std::vector<std::string>& captures) && {
    stand_upright(scene_, facts_, options_.up.has_value(), report_);
    borrowed_.show_to(scene_, [&] { apply_stated_figures(); });
    std::vector<SceneClip> merged = std::exchange(scene_.clips, {});
    for (const SceneClip& clip : merged) all_names_.insert(clip.name);
    for (const auto& [argument, index] : clip_order_) {
      make_name_unique(merged[index], paths_[argument]);
      if (without_model_.contains(argument)) captures.push_back(merged[index].name);
      scene_.clips.push_back(std::move(merged[index]));
    }
    return std::move(scene_);
  }

 private:
  // Once, and as late as can be, so that they may name the joints and the clips of any file so far.
  void apply_stated_figures() {
    Report unused;  // Descriptions are read again, and have their say then.
    for (const std::string& path : std::exchange(descriptions_, {}))
      apply_stated_figure(scene_, read_file(path, unused), {options_, unused});
  }

  // What is left of the scene has no joints, and merges as it is.
  void retarget(Scene& scene, const SourceFacts& facts) {
    if (scene_.joints.empty() || scene.clips.empty()) return;
    if (!is_for_any_humanoid(scene)) {
      if (has_same_skeleton(scene_, scene)) return;
      if (!options_.retarget && !options_.motion_matching)
        return warn_of_other_body(scene_, scene, report_);
    }
    if (!scene.meshes.empty()) {
      report_.note({scene.source}, "the clips were retargeted, and the meshes left out");
    }
    const RetargetChoices choices{.show_pairs = options_.show_pairs,
                                  .usual_facing = aligned_facing(facts, scene_, facts_)};
    Scene carried{.source = scene.source, .up = scene_.up, .channels = scene.channels};
    borrowed_.show_to(scene_, [&] {
      apply_stated_figures();
      carried.clips = retarget_clips(scene.clips, scene, scene_, figure_.get(), choices,
                                     {scene.source}, report_);
    });
    scene = std::move(carried);
  }

  void make_name_unique(SceneClip& clip, const std::string& path) {
    const bool has_own_alias = !clip.alias.empty() && !all_names_.contains(clip.alias) &&
                               aliases_.insert(clip.alias).second;
    std::string& name = clip.name;
    int& uses = name_uses_[name];
    if (++uses == 1) return;
    while (!all_names_.insert(fmt::format("{}_{}", name, uses)).second) ++uses;
    const std::string text =
        fmt::format("there is a clip \"{0}\" already; this one is \"{0}_{1}\"", name, uses);
    if (has_own_alias) {
      report_.note({path}, fmt::format("{}, and answers to \"{}\" too", text, clip.alias));
    } else {
      report_.warn({path}, text);
    }
    name = fmt::format("{}_{}", name, uses);
  }

  std::span<const std::string> paths_;
  std::span<const std::string> descriptions_;  // Those whose "figure" is still to be applied.
  const BorrowedClips& borrowed_;
  const ImportOptions& options_;
  Report& report_;
  Scene scene_;
  retargeting::FigureOnDemand figure_{scene_};
  SourceFacts facts_;  // Of the file that gave the skeleton.
  std::multimap<std::size_t, std::size_t> clip_order_;
  std::set<std::size_t> without_model_;  // Arguments.
  std::set<std::string> all_names_;
  std::set<std::string> aliases_;
  std::map<std::string, int> name_uses_;
};

// Lets a cache know each clip again. Anything in a Maya file may move a joint between two keys, so
// its clips always go by the content of the files. Curves depend on the scene that they join, too.
void mark_clips(Scene& scene, const Format& format, std::span<const Lookup> lookups,
                const ImportOptions& options) {
  std::string origin = pack(format.extension, option_bytes(options));
  for (const auto& [kind, path, name, answer] : lookups) {
    if (kind == Lookup::Kind::kContent)
      origin += pack(path == scene.source ? "" : File{path}.stem(), answer);
  }
  for (std::size_t clip = 0; clip < scene.clips.size(); ++clip) {
    if (scene.clips.size() > 1 && format.frames != Frames::kSetByParser) {
      mark_by_spans(scene.clips[clip], scene.joints);
    } else {
      mark_origin(scene.clips[clip].motion, digest_of(pack(origin, clip)),
                  format.holds == Holds::kClipsOnly ? Mark::kPartial : Mark::kComplete);
    }
  }
}

// Reads files on several threads, and merges them as if each had been read in its turn.
class InputReader {
 public:
  InputReader(std::span<const std::string> paths, const ImportOptions& options, Assembly& assembly,
              Report& report)
      : paths_{paths},
        options_{options},
        assembly_{assembly},
        report_{report},
        threads_{thread_count(options.jobs)},
        most_open_{threads_ == 1 ? 1 : kFilesAheadOfEachThread * threads_} {}

  // Only reading a file shows whether it has meshes. One that has none waits for those that do.
  void add_models(std::span<Input> inputs) {
    read(inputs, nullptr, [&](Input& input, const JobOutcome& outcome) {
      if (!outcome.error && assembly_.base() != nullptr && !input.waiting->meshes.empty()) {
        return add_later_model(input, outcome);
      }
      outcome.deliver(report_);
      if (!input.waiting->meshes.empty()) add(input);
    });
    for (Input& input : inputs) {
      if (input.waiting) add(input);
    }
  }

  void add_skeletons(std::span<Input> inputs) {
    read(inputs, nullptr, [&](Input& input, const JobOutcome& outcome) {
      outcome.deliver(report_);
      add(input);
    });
  }

  // These are read against the scene so far. A few of them give it joints or channels, and then
  // those that were read ahead are read again.
  void add_curves(std::span<Input> inputs) {
    for (std::size_t batch = 1; !inputs.empty();) {
      std::vector<JobOutcome> outcomes;
      read(inputs.first(std::min(batch, inputs.size())), assembly_.base(),
           [&](Input& /*input*/, const JobOutcome& outcome) { outcomes.push_back(outcome); });
      const auto size_when_read = base_size();
      for (JobOutcome& outcome : outcomes) {
        if (base_size() != size_when_read) break;
        // Each file that plays on a rig finds the rig's faults anew.
        std::erase_if(outcome.report.warnings, [&](const std::string& warning) {
          return std::ranges::count(report_.warnings, warning) > 0;
        });
        outcome.deliver(report_);
        add(inputs.front());
        inputs = inputs.subspan(1);
      }
      batch = base_size() == size_when_read ? std::min(2 * batch, most_open_) : 1;
    }
  }

 private:
  // More keep the threads busy while one large file is read, but each holds its meshes until then.
  static constexpr std::size_t kFilesAheadOfEachThread = 4;

  // Each clip's file may carry the character again, with paths to images that were never shipped.
  void add_later_model(Input& input, JobOutcome outcome) {
    const std::vector<std::string>& of_textures = input.facts.texture_warnings;
    std::erase_if(outcome.report.warnings, [&](const std::string& warning) {
      return std::ranges::count(of_textures, warning) > 0;
    });
    outcome.deliver(report_);
    if (add(input))
      report_.warnings.insert(report_.warnings.end(), of_textures.begin(), of_textures.end());
  }

  void read(std::span<Input> inputs, const Scene* base,
            const std::function<void(Input&, const JobOutcome&)>& finish) {
    run_jobs({.count = inputs.size(),
              .threads = threads_,
              .most_open = most_open_,
              .work = [&](std::size_t job, Report& report) { read_one(inputs[job], base, report); },
              .finish = [&](std::size_t job,
                            const JobOutcome& outcome) { finish(inputs[job], outcome); }},
             report_);
  }

  void read_one(Input& input, const Scene* base, Report& report) const {
    const std::string& path = paths_[input.argument];
    report.progress("reading " + path,
                    static_cast<double>(input.turn) / static_cast<double>(paths_.size()));
    input.facts = {};
    std::optional<LookupLog> log;
    if (LookupLog::current() != nullptr) log.emplace();
    Scene scene =
        read_input(path, *input.format,
                   {options_, report, base, &input.facts, read_referenced_model, input.unity_meta});
    if (log) mark_clips(scene, *input.format, log->lookups(), options_);
    cut_clips(scene, *input.format, input.facts, options_, report);
    if (!is_blob(path)) alias_after_file(scene);
    input.waiting = std::move(scene);
  }

  bool add(Input& input) {
    return assembly_.add(*std::exchange(input.waiting, std::nullopt), input);
  }

  [[nodiscard]] std::optional<std::pair<std::size_t, std::size_t>> base_size() const {
    const Scene* base = assembly_.base();
    if (base == nullptr) return std::nullopt;
    return std::pair{base->joints.size(), base->channels.size()};
  }

  std::span<const std::string> paths_;
  const ImportOptions& options_;
  Assembly& assembly_;
  Report& report_;
  std::size_t threads_;
  std::size_t most_open_;
};

Scene read_all(std::span<const std::string> paths, std::span<const std::string> descriptions,
               const UnityMetas& metas, const ImportOptions& options, BorrowedClips& borrowed,
               std::vector<std::string>& captures, Report& report) {
  std::vector<Input> inputs;
  for (const std::string& path : paths) {
    inputs.push_back({inputs.size(), &format_of(path)});
    if (const auto meta = metas.find(path); meta != metas.end())
      inputs.back().unity_meta = meta->second;
  }
  const auto holds = [](const Input& input) { return input.format->holds; };
  std::ranges::stable_sort(inputs, {}, holds);
  for (std::size_t turn = 0; turn < inputs.size(); ++turn) inputs[turn].turn = turn;

  Assembly assembly{paths, descriptions, borrowed, options, report};
  if (const std::string& first = paths[inputs[0].argument];
      options.new_clips_only && is_blob(first)) {
    Scene model = read_input(first, *inputs[0].format, {{.textures = options.textures}, report});
    borrowed.take_from(model);
    assembly.add(std::move(model), inputs[0]);
    inputs.erase(inputs.begin());
  }
  const auto holding = [&](Holds kind) {
    return std::span{std::ranges::lower_bound(inputs, kind, {}, holds),
                     std::ranges::upper_bound(inputs, kind, {}, holds)};
  };
  InputReader reader{paths, options, assembly, report};
  reader.add_models(holding(Holds::kMeshes));
  reader.add_skeletons(holding(Holds::kSkeleton));
  reader.add_curves(holding(Holds::kClipsOnly));
  return std::move(assembly).finish(captures);
}

}  // namespace

Scene import_files(std::span<const std::string> paths, const ImportOptions& options,
                   Report& report) {
  return import_files(paths, options, report, nullptr);
}

Scene import_files(std::span<const std::string> paths, const ImportOptions& options, Report& report,
                   AnimatorReading* last_animator) {
  if (paths.empty()) throw ImportError{{}, "there are no files to import"};
  check_options(options);
  std::vector<std::string> sources;
  std::vector<std::string> descriptions;
  for (const std::string& path : paths)
    (is_description(path) ? descriptions : sources).push_back(path);
  const UnityMetas metas = take_unity_metas(sources, options, report);
  if (sources.empty() && descriptions.empty())
    throw ImportError{{paths[0]}, "this is no model; pass one with it"};
  if (sources.empty()) {
    throw ImportError{{descriptions[0]},
                      "this is a description; pass the model and its clips with it"};
  }
  BorrowedClips borrowed;
  std::vector<std::string> captures;
  Scene scene = read_all(sources, descriptions, metas, options, borrowed, captures, report);
  const auto earlier_database = scene.motion_database;
  borrowed.lend_to(scene);
  for (const std::string& path : descriptions) {
    for (const std::string& edited : apply_description(scene, read_file(path, report), captures,
                                                       {options, report}, last_animator))
      borrowed.give_away(edited);
  }
  if (options.motion_matching && scene.motion_database == earlier_database) {
    retargeting::FigureOnDemand figure{scene};
    matching::DatabaseMaker maker{scene, figure, std::nullopt, {scene.source}};
    maker.add_usual(captures, false, {scene.source});
    std::move(maker).finish();
  }
  borrowed.take_back(scene);
  drop_hidden_aliases(scene.clips);
  if (options.strip_joints) strip_joints(scene, report);
  convert(scene, options.up.value_or(scene.up), options.scale);
  return scene;
}

}  // namespace tendon::importers
