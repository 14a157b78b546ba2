#include <fmt/format.h>
#include <hwy/targets.h>

#include <algorithm>
#include <fstream>
#include <map>

#include "subject.hpp"

namespace tendon::bench {
namespace {

constexpr const char* kCharacter = TENDON_ASSETS "character.tendon";
/// The same character with a motion database.
constexpr const char* kSteering = TENDON_ASSETS "steering.tendon";

/// Time per item, beside the baseline's. Of several repetitions it keeps the fastest.
class Table : public benchmark::BenchmarkReporter {
 public:
  bool ReportContext(const Context& /*context*/) override { return true; }

  void ReportRuns(const std::vector<Run>& runs) override {
    for (const Run& run : runs) {
      const auto rate = run.counters.find("items_per_second");
      if (run.run_type != Run::RT_Iteration || rate == run.counters.end()) continue;
      const std::string name =
          run.run_name.function_name + (run.run_name.args.empty() ? "" : "/") + run.run_name.args;
      order_[{run.family_index, run.per_family_instance_index}] = name;
      rates_[name] = std::max(rates_[name], rate->second.value);
    }
  }

  void Finalize() override {
    fmt::print("{:<28}{:>12}{:>12}{:>10}\n", "ns per item", simd_target(), "glm", "speed-up");
    for (const auto& [index, name] : order_) {
      if (name.starts_with("baseline/")) continue;
      fmt::print("{:<28}{:>12.2f}", name, 1e9 / rates_[name]);
      if (const double baseline = rates_["baseline/" + name]; baseline > 0) {
        fmt::print("{:>12.2f}{:>9.1f}x", 1e9 / baseline, rates_[name] / baseline);
      }
      fmt::print("\n");
    }
  }

 private:
  std::map<std::pair<std::int64_t, std::int64_t>, std::string> order_;
  std::map<std::string, double> rates_;
};

void hold_to_target(std::string name) {
  std::ranges::transform(name, name.begin(), [](unsigned char c) { return std::toupper(c); });

  std::string known;
  // From the best down, until the kernels run on the one that is wanted.
  for (std::int64_t disabled = 0; name != simd_target();) {
    const std::int64_t supported = hwy::SupportedTargets();
    const std::int64_t best = supported & -supported;
    if (best >= HWY_EMU128)
      throw std::invalid_argument{"this machine has no such target; it has" + known + " EMU128"};
    if (!known.ends_with(simd_target())) known.append(" ").append(simd_target());
    hwy::DisableTargets(disabled |= best);
  }
}

std::vector<std::byte> read_blob(const std::string& path) {
  std::ifstream file{path, std::ios::binary};
  if (!file) throw std::runtime_error{"cannot read the file"};
  const std::vector<char> bytes{std::istreambuf_iterator<char>{file}, {}};
  const auto view = std::as_bytes(std::span{bytes});
  return {view.begin(), view.end()};
}

void print_help() {
  fmt::print("tendon-bench [--asset=BLOB] [--target=avx512|avx2|sse4|neon|emu128] [--table]\n\n");
  benchmark::PrintDefaultHelp();
}

void run(std::span<char*> arguments, std::string& path) {
  bool as_table = false;
  for (const std::string_view argument : arguments) {
    const std::string value{argument.substr(argument.find('=') + 1)};
    if (argument.starts_with("--asset=")) {
      path = value;
    } else if (argument.starts_with("--target=")) {
      hold_to_target(value);
    } else if (argument == "--table") {
      as_table = true;
    } else {
      throw std::invalid_argument{fmt::format("unknown argument {}; see --help", argument)};
    }
  }
  const std::vector<std::byte> bytes = read_blob(path);
  const Subject subject{std::span{bytes}};
  benchmark::AddCustomContext("simd_target", simd_target());
  add_runtime_benchmarks(subject);
  add_animator_benchmark(subject);
  add_game_benchmarks(subject);
  add_crowd_benchmarks(subject);
  add_frame_benchmarks(subject);
  add_skinning_benchmarks(subject);
  std::optional<Subject> steering;
  if (path == kCharacter) steering.emplace(std::span<const std::byte>{read_blob(kSteering)});
  add_matching_benchmarks(steering ? *steering : subject);
  add_import_benchmark(subject);
  add_baseline_benchmarks(subject);
  Table table;
  as_table ? benchmark::RunSpecifiedBenchmarks(&table) : benchmark::RunSpecifiedBenchmarks();
}

}  // namespace
}  // namespace tendon::bench

int main(int argc, char** argv) {
  benchmark::Initialize(&argc, argv, tendon::bench::print_help);
  std::string path = tendon::bench::kCharacter;
  try {
    tendon::bench::run(std::span{argv + 1, argv + argc}, path);
  } catch (const std::invalid_argument& error) {
    fmt::print(stderr, "tendon-bench: error: {}\n", error.what());
    return 2;
  } catch (const std::exception& error) {
    fmt::print(stderr, "{}: error: {}\n", path, error.what());
    return 1;
  }
}
