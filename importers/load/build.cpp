// The cache has two kinds of entry. One is a clip's encoded motion, which the compiler looks after.
// The other, here, is a whole build, which holds while every question that it asked of the disk has
// the same answer. It is kept without its animator, so that an edit to that alone reads no model
// and no clip.

#include "load/build.hpp"

#include <algorithm>
#include <utility>

#include "compile/cached.hpp"
#include "load/blob.hpp"
#include "load/import_files.hpp"
#include "load/option_bytes.hpp"
#include "load/split_description.hpp"
#include "text/disk.hpp"
#include "text/jobs.hpp"
#include "text/unicode.hpp"

namespace tendon::importers {
namespace {

/// A run of a report's messages.
struct Messages {
  std::vector<std::string> warnings{};
  std::vector<std::string> notes{};

  static auto members(auto& self) {
    auto& [a, b] = self;
    return std::tie(a, b);
  }

  static Messages between(const Report& report, MessageCount from, MessageCount to) {
    const auto run = [](std::span<const std::string> all, std::size_t first, std::size_t end) {
      const std::span<const std::string> part = all.subspan(first, end - first);
      return std::vector(part.begin(), part.end());
    };
    return {run(report.warnings, from.warnings, to.warnings),
            run(report.notes, from.notes, to.notes)};
  }

  [[nodiscard]] bool are_about(const std::string& path) const {
    const auto is_about = [&](const std::string& text) {
      return text.starts_with(printable(path));
    };
    return std::ranges::any_of(warnings, is_about) || std::ranges::any_of(notes, is_about);
  }

  void add_to(Report& report, const std::vector<std::string>& files_read = {}) const {
    JobOutcome{{.warnings = warnings, .files_read = files_read, .notes = notes}}.deliver(report);
  }
};

struct KeptBuild {
  std::vector<Lookup> lookups{};  ///< But for the content of a description that is split.
  std::vector<std::string> files_read{};
  Messages before_animator{};
  Messages after_animator{};
  Messages of_compiling{};
  std::string source{};
  std::vector<std::byte> blob{};
  // The rest is for a description that is split. The blob then has no animator.
  description::AnimatorScope scope{};
  std::string links{};
  /// Set if a message gives a place in the description, which is wrong once the text has moved.
  std::optional<glm::ivec2> place_after_animator{};

  static auto members(auto& self) {
    auto& [a, b, c, d, e, f, g, h, i, j] = self;
    // The blob is packed last, since text that grew after it would be copied whole.
    return std::tie(a, b, c, d, e, f, h, i, j, g);
  }
};

// Clips for a blob that is already out must keep to its skeleton.
std::vector<std::byte> compile_as_asked(const Scene& scene, const BuildOptions& options,
                                        Cache* cache, Report& report) {
  if (!options.import.new_clips_only) return compile(scene, options.compile, report, cache);
  if (!is_blob(scene.source)) return compile_clips(scene, options.compile, report, {}, cache);
  const File model = read_file(scene.source, report);
  return compile_clips(scene, options.compile, report, open_blob(model).skeleton(), cache);
}

// Nearly all the time goes on reading the files, which are the first in a log.
bool still_hold(std::span<const Lookup> lookups, unsigned jobs) {
  const std::size_t files = std::ranges::count(lookups, Lookup::Kind::kContent, &Lookup::kind);
  std::atomic<bool> hold = true;
  run_jobs({.count = files + 1,
            .threads = thread_count(jobs),
            .most_open = files + 1,
            .work =
                [&](std::size_t job, Report& /*report*/) {
                  const std::size_t count = job < files ? 1 : lookups.size() - files;
                  if (hold && !have_same_answers(lookups.subspan(job, count))) hold = false;
                },
            .finish =
                [&](std::size_t /*job*/, const JobOutcome& outcome) {
                  if (outcome.error) hold = false;
                }},
           {});
  return hold;
}

class CachedBuilder {
 public:
  CachedBuilder(std::span<const std::string> paths, const BuildOptions& options, Report& report)
      : paths_{paths},
        options_{options},
        report_{report},
        cache_{options.cache},
        // In a blob of clips alone, the animator decides which clips there are.
        split_{options.import.new_clips_only ? nullptr : split_description(paths, options.import)},
        key_{pack(std::string_view{"build"}, paths, option_bytes(options.import),
                  option_bytes(options.compile), split_ ? split_->all_but_animator() : "")} {}

  Built build() {
    std::optional<KeptBuild> kept = cache_.find<KeptBuild>(key_);
    Built built = kept && is_current(*kept) ? replay(*std::move(kept)) : build_and_keep();
    if (const std::error_code fault = cache_.fault())
      report_.note({options_.cache}, "cannot write to the cache: " + fault.message());
    return built;
  }

 private:
  [[nodiscard]] bool is_current(const KeptBuild& kept) const {
    if (split_ && kept.place_after_animator &&
        kept.place_after_animator != split_->place_after_animator())
      return false;
    return still_hold(kept.lookups, options_.import.jobs) &&
           Asset::open(kept.blob, {.verify_checksum = false});
  }

  Built replay(KeptBuild kept) {
    kept.before_animator.add_to(report_, kept.files_read);
    std::optional<SceneAnimator> animator;
    if (split_) animator = description::parse_animator(split_->animator(), kept.scope, report_);
    kept.after_animator.add_to(report_);
    if (options_.on_read) options_.on_read();
    kept.of_compiling.add_to(report_);
    return finish(std::move(kept), animator ? &*animator : nullptr);
  }

  Built build_and_keep() {
    const LookupLog log;
    const MessageCount start = MessageCount::of(report_);
    AnimatorReading reading{.before = start, .after = start};
    Scene scene = import_files(paths_, options_.import, report_, split_ ? &reading : nullptr);
    KeptBuild kept{
        .before_animator = Messages::between(report_, start, reading.before),
        .after_animator = Messages::between(report_, reading.after, MessageCount::of(report_)),
        .source = scene.source,
        .scope = std::move(reading.scope)};
    if (options_.on_read) options_.on_read();

    const MessageCount read = MessageCount::of(report_);
    const auto animator = split_ ? std::exchange(scene.animator, nullptr) : nullptr;
    kept.blob = compile_as_asked(scene, options_, &cache_, report_);
    kept.of_compiling = Messages::between(report_, read, MessageCount::of(report_));
    if (split_) kept.links = links_for_animator(scene);
    scene = {};
    keep(kept, log.lookups());
    return finish(std::move(kept), animator.get());
  }

  void keep(KeptBuild& kept, std::vector<Lookup> lookups) {
    std::set<std::string> read;  // The report may list more, which the caller had read.
    for (const Lookup& lookup : lookups) {
      if (lookup.kind == Lookup::Kind::kContent) read.insert(lookup.path);
    }
    std::ranges::copy_if(report_.files_read, std::back_inserter(kept.files_read),
                         [&](const std::string& path) { return read.contains(path); });
    if (split_) {
      // If it was saved again during the build, the key is not that of what was built.
      if (std::erase_if(lookups, [&](const Lookup& lookup) { return split_->gave(lookup); }) == 0)
        return;
      if (kept.before_animator.are_about(split_->path()) ||
          kept.after_animator.are_about(split_->path())) {
        kept.place_after_animator = split_->place_after_animator();
      }
    }
    kept.lookups = std::move(lookups);
    cache_.store(key_, kept);
  }

  static Built finish(KeptBuild kept, const SceneAnimator* animator) {
    if (animator != nullptr) {
      const Asset asset = *Asset::open(kept.blob, {.verify_checksum = false});
      kept.blob = with_animator(asset, kept.links, *animator);
    }
    return {std::move(kept.blob), std::move(kept.source)};
  }

  std::span<const std::string> paths_;
  const BuildOptions& options_;
  Report& report_;
  Cache cache_;
  std::unique_ptr<const SplitDescription> split_;
  std::string key_;
};

}  // namespace

Built build_blob(std::span<const std::string> paths, const BuildOptions& options, Report& report) {
  if (!options.cache.empty()) return CachedBuilder{paths, options, report}.build();
  const Scene scene = import_files(paths, options.import, report);
  if (options.on_read) options.on_read();
  return {compile_as_asked(scene, options, nullptr, report), scene.source};
}

}  // namespace tendon::importers
