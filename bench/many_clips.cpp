// A character's whole folder, from files to a blob, on all cores and with no cache.

#include <fmt/format.h>

#include <chrono>
#include <filesystem>
#include <fstream>
#include <random>

#include "subject.hpp"
#include "tendon/importers/export.hpp"
#include "tendon/importers/import.hpp"

namespace tendon::bench {
namespace {

constexpr int kImportedClips = 100;

/// The subject's first clip with its skeleton, as so many glTF files in a temporary folder.
class ClipFiles {
 public:
  explicit ClipFiles(const Subject& subject) {
    importers::Scene whole = importers::decompile(subject.asset);
    const importers::Scene scene{.up = whole.up,
                                 .joints = std::move(whole.joints),
                                 .clips = {{.motion = std::move(whole.clips[0].motion)}}};
    importers::Report ignored;
    const std::string bytes = importers::export_glb(scene, ignored);
    std::filesystem::create_directory(folder_);
    for (int clip = 0; clip < kImportedClips; ++clip) {
      paths.push_back((folder_ / fmt::format("clip{}.glb", clip)).string());
      std::ofstream{paths.back(), std::ios::binary} << bytes;
    }
  }
  ~ClipFiles() {
    std::error_code ignored;
    std::filesystem::remove_all(folder_, ignored);
  }
  ClipFiles(const ClipFiles&) = delete;
  ClipFiles& operator=(const ClipFiles&) = delete;

  std::vector<std::string> paths;

 private:
  std::filesystem::path folder_ = std::filesystem::temp_directory_path() /
                                  fmt::format("tendon-bench-{}", std::random_device{}());
};

void import_many_clips(benchmark::State& state, const Subject& subject) {
  const ClipFiles files{subject};
  const auto start = std::chrono::steady_clock::now();
  while (state.KeepRunning()) {
    importers::Report report;
    const importers::Scene scene = importers::import_files(files.paths, {.jobs = 0}, report);
    benchmark::DoNotOptimize(importers::compile(scene, {.jobs = 0}, report));
  }
  // By the clock on the wall. Asking Google Benchmark for that would change the row's name.
  const std::chrono::duration<double> seconds = std::chrono::steady_clock::now() - start;
  state.counters["items_per_second"] =
      static_cast<double>(state.iterations() * kImportedClips) / seconds.count();
}

}  // namespace

void add_import_benchmark(const Subject& subject) {
  add("import/many_clips", subject, import_many_clips);
}

}  // namespace tendon::bench
