// Times Maya ASCII and FBX from bytes in memory to a finished Scene ("import"), and Maya ASCII also
// to numbers alone ("parse").
//
//   tendon-bench-import [Google Benchmark's flags] [SCENE.ma|SCENE.fbx...]

#include <benchmark/benchmark.h>
#include <fmt/format.h>
#include <malloc.h>

#include <algorithm>
#include <cmath>
#include <cstdio>
#include <cstdlib>
#include <iterator>

#include "fbx/fbx.hpp"
#include "import_fbx.hpp"
#include "maya/scene/graph/history.hpp"
#include "maya/scene/graph/nodes/anim_curves.hpp"
#include "maya/scene/history/polygons.hpp"
#include "maya/scene/ma.hpp"
#include "maya/scene/reader/statements.hpp"
#include "tendon/limits.hpp"

namespace {

std::size_t heap_bytes = 0;
std::size_t peak_heap_bytes = 0;

}  // namespace

// Counting the heap gives each run a peak of its own, which the process's high-water mark cannot.
[[gnu::noinline]] void* operator new(std::size_t size) {
  void* block = std::malloc(std::max<std::size_t>(size, 1));
  if (block == nullptr) throw std::bad_alloc{};
  heap_bytes += malloc_usable_size(block);
  peak_heap_bytes = std::max(peak_heap_bytes, heap_bytes);
  return block;
}

[[gnu::noinline]] void operator delete(void* block) noexcept {
  heap_bytes -= malloc_usable_size(block);
  std::free(block);
}

void operator delete(void* block, std::size_t /*size*/) noexcept { operator delete(block); }

namespace {

using namespace tendon::importers;

constexpr int kJoints = 32;
constexpr int kFrames = 60;
constexpr int kSide = 48;  // Vertices along each side of a character's sheet of quads.

// Writes what Maya would for a skinned character with baked animation: about 0.7 MB.
class CharacterWriter {
 public:
  CharacterWriter(std::string& text, int number)
      : text_{text}, name_{fmt::format("c{}_", number)} {}

  void write() {
    for (int joint = 0; joint < kJoints; ++joint) write_joint(joint);
    add("createNode transform -n \"{0}body\";\ncreateNode mesh -n \"{0}shape\" -p \"{0}body\";\n",
        name_);
    add("createNode mesh -n \"{0}orig\" -p \"{0}body\";\n\tsetAttr \".io\" yes;\n", name_);
    write_points();
    write_faces();
    write_skin();
  }

 private:
  template <class... Values>
  void add(fmt::format_string<Values...> format, Values&&... values) {
    fmt::format_to(std::back_inserter(text_), format, std::forward<Values>(values)...);
  }

  double wobble() { return std::sin(++draws_); }

  void write_joint(int joint) {
    add("createNode joint -n \"{}j{}\"", name_, joint);
    if (joint > 0) add(" -p \"{}j{}\"", name_, (joint - 1) / 2);
    add(";\n\tsetAttr \".jo\" -type \"double3\" {} {} {} ;\n", wobble(), wobble(), wobble());
    for (const std::string_view channel : {"tx", "ty", "tz", "rx", "ry", "rz"}) {
      add("createNode animCurveT{} -n \"{}j{}_{}\";\n", channel[0] == 't' ? 'L' : 'A', name_, joint,
          channel);
      add("\tsetAttr \".tan\" 18;\n\tsetAttr \".wgt\" no;\n\tsetAttr -s {} \".ktv[0:{}]\" ",
          kFrames, kFrames - 1);
      for (int frame = 1; frame <= kFrames; ++frame) add(" {} {}", frame, 20 * wobble());
      add(";\nconnectAttr \"{0}j{1}_{2}.o\" \"{0}j{1}.{2}\";\n", name_, joint, channel);
    }
  }

  void write_points() {
    add("\tsetAttr \".uvst[0].uvsp[0:{}]\" -type \"float2\"", kSide * kSide - 1);
    for (int i = 0; i < 2 * kSide * kSide; ++i) add(" {:.8f}", std::abs(wobble()));
    add(";\n\tsetAttr \".vt[0:{}]\"", kSide * kSide - 1);
    for (int row = 0; row < kSide; ++row) {
      for (int column = 0; column < kSide; ++column) {
        add(" {:.8g} {:.8g} {:.8g}", column + wobble() / 4, row + wobble() / 4, wobble() / 4);
      }
    }
    add(";\n");
  }

  // Edge 2v leads from vertex v to the right, and edge 2v + 1 upwards.
  void write_faces() {
    constexpr int kPoints = kSide * kSide;
    add("\tsetAttr \".ed[0:{}]\"", 2 * kPoints - 1);
    for (int v = 0; v < kPoints; ++v) {
      add(" {0} {1} 1 {0} {2} 1", v, (v + 1) % kPoints, (v + kSide) % kPoints);
    }
    add(";\n\tsetAttr \".fc[0:{}]\" -type \"polyFaces\"", (kSide - 1) * (kSide - 1) - 1);
    for (int v = 0; v < kPoints - kSide; ++v) {
      if (v % kSide == kSide - 1) continue;
      add("\n\t\tf 4 {} {} {} {}", 2 * v, 2 * v + 3, ~(2 * (v + kSide)), ~(2 * v + 1));
      add("\n\t\tmu 0 4 {} {} {} {}", v, v + 1, v + kSide + 1, v + kSide);
    }
    add(";\n");
  }

  void write_skin() {
    add("createNode skinCluster -n \"{}skin\";\n\tsetAttr \".wl[0:{}].w\"", name_,
        kSide * kSide - 1);
    for (int v = 0; v < kSide * kSide; ++v) {
      const double share = std::abs(wobble());
      add("\n\t\t2 {} {} {} {}", v % (kJoints - 1), share, v % (kJoints - 1) + 1, 1 - share);
    }
    add(";\nconnectAttr \"{0}orig.w\" \"{0}skin.ip[0].ig\";\nconnectAttr \"{0}skin.og[0]\" "
        "\"{0}shape.i\";\n",
        name_);
    for (int joint = 0; joint < kJoints; ++joint) {
      add("connectAttr \"{0}j{1}.wm\" \"{0}skin.ma[{1}]\";\n", name_, joint);
    }
  }

  std::string& text_;
  std::string name_;
  int draws_ = 0;
};

File generated_scene(std::int64_t characters) {
  File file{"generated.ma", "//Maya ASCII 2020 scene\n"};
  for (int number = 0; number < characters; ++number) CharacterWriter{file.bytes, number}.write();
  file.bytes += "createNode script -n \"sceneConfigurationScriptNode\";\n";
  file.bytes += fmt::format(
      "\tsetAttr \".b\" -type \"string\" \"playbackOptions -min 1 -max {} \";\n", kFrames);
  return file;
}

// The statement reader leaves values as text, so this also reads all that an import could ask for.
void parse(const File& file, const Context& context) {
  ma::Document document;
  ma::read_scene(document, file, context);
  for (ma::NodeId id = 0; id < document.size(); ++id) {
    const ma::Node& node = document[id];
    benchmark::DoNotOptimize(ma::NodeState{node});
    if (ma::is_anim_curve(node)) benchmark::DoNotOptimize(ma::read_anim_curve(node));
    if (ma::holds_points(node)) benchmark::DoNotOptimize(ma::read_polygons(node));
    if (node.type == "skinCluster")
      benchmark::DoNotOptimize(ma::read_skin_weights(node, tendon::kMaxVertices));
  }
}

void import_scene(const File& file, const Context& context) {
  benchmark::DoNotOptimize((is_fbx(file.bytes) ? read_fbx : read_ma)(file, context));
}

using Work = void (*)(const File&, const Context&);

// Sizes are inflated and include referenced files, and the peak includes the text itself and the
// finished Scene.
void measure(benchmark::State& state, Work work, const File& file) {
  const ImportOptions options;
  Report report;
  const std::size_t before = peak_heap_bytes = heap_bytes;
  while (state.KeepRunning()) {
    report = {};
    work(file, {options, report});
  }
  const auto peak = static_cast<double>(peak_heap_bytes - before);
  std::size_t size = is_fbx(file.bytes) ? bench::inflated_size(file) : file.bytes.size();
  Report unused;
  for (const std::string& path : report.files_read) size += read_file(path, unused).bytes.size();
  state.SetBytesProcessed(state.iterations() * static_cast<std::int64_t>(size));
  state.counters["megabytes"] = static_cast<double>(size) / 1e6;
  state.counters["peak_over_size"] = peak / static_cast<double>(size);
}

void measure_generated(benchmark::State& state, Work work) {
  measure(state, work, generated_scene(state.range(0)));
}

void measure_generated_fbx(benchmark::State& state) {
  measure(state, import_scene, bench::generated_fbx(state.range(0)));
}

void add_benchmarks(const std::string& name, Work work, std::span<char*> paths) {
  if (paths.empty()) {
    benchmark::RegisterBenchmark((name + "/generated").c_str(), measure_generated, work)
        ->Arg(2)
        ->Arg(16)
        ->Arg(128);
  }
  Report report;
  for (const char* path : paths) {
    const File file = read_file(path, report);
    if (work == parse && is_fbx(file.bytes)) continue;
    benchmark::RegisterBenchmark((name + "/" + file.stem()).c_str(), measure, work, file);
  }
}

}  // namespace

int main(int argc, char** argv) try {
  benchmark::Initialize(&argc, argv);
  benchmark::SetDefaultTimeUnit(benchmark::kMillisecond);
  add_benchmarks("parse", parse, {argv + 1, argv + argc});
  add_benchmarks("import", import_scene, {argv + 1, argv + argc});
  if (argc == 1) {
    benchmark::RegisterBenchmark("import/generated_fbx", measure_generated_fbx)
        ->Arg(2)
        ->Arg(20)
        ->Arg(200);
  }
  benchmark::RunSpecifiedBenchmarks();
} catch (const ImportError& error) {
  std::fprintf(stderr, "%s\n", error.what());
  return 1;
}
