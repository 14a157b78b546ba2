#include "load/read_inputs.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "edits/convert.hpp"
#include "load/assembly.hpp"
#include "load/blob.hpp"
#include "load/clip_ranges.hpp"
#include "load/facing.hpp"
#include "load/formats.hpp"
#include "load/option_bytes.hpp"
#include "scene/motion_digest.hpp"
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
    return assembly_.add(*std::exchange(input.waiting, std::nullopt), input.argument, input.facts);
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

}  // namespace

Scene read_inputs(std::span<const std::string> paths, std::span<const std::string> descriptions,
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
    assembly.add(std::move(model), inputs[0].argument, inputs[0].facts);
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

}  // namespace tendon::importers
