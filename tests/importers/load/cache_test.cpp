// Each build with a cache is compared with one without. What it did is told by its progress.

#include <filesystem>
#include <map>

#include "images/texture.hpp"
#include "load/build.hpp"
#include "support/importing.hpp"
#include "support/samples.hpp"

namespace tendon::test {
namespace {

using namespace importers;

constexpr const char* kStates =
    R"({"animator": {"parameters": {"go": "trigger"}, "layers": {"body": {
  "states": {"a": "bend", "b": "swing"},
  "transitions": [{"from": "a", "to": "b", "when": "go", "duration": 0.25}]}}},
  "clips": {"bend": {"events": {"hit": 0}}}})";

/// The elbow turns between two keys, along a curve that `tangent` shapes.
std::string swing(const std::string& tangent) {
  const std::string kinds = " " + tangent + " " + tangent + " 1 1 0;";
  return "animVersion 1.1; timeUnit film; anim rotate.rotateZ rotateZ elbow 0 0 0;"
         " animData { keys { 0 0" +
         kinds + " 1 9" + kinds + " } }";
}

class Project {
 public:
  Folder folder;
  BuildOptions options;
  Report report;  ///< Of the last build.

  Project() {
    add("arm.md5mesh", kArmMesh);
    add("bend.md5anim", replaced(kArmAnim, "elbow", "forearm"));
    add("swing.anim", swing("linear"));
    add("hero.json", kStates);
  }

  void add(const std::string& name, std::string_view bytes) {
    paths_.push_back(folder.write(name, bytes));
  }

  /// Checks the result, and returns the work that it took, such as "read bend".
  std::string build() {
    Report plain;
    const std::string expected = outcome_of({}, plain);
    std::string work;
    report = {.on_progress = [&](std::string_view task, double /*done*/) {
      constexpr std::string_view kCompressing = "Compressing ";
      const std::string word{task.starts_with(kCompressing) ? task.substr(kCompressing.size())
                                                            : "read"};
      if (!contains(work, word)) work += (work.empty() ? "" : " ") + word;
    }};
    CHECK((outcome_of(folder.path("cache"), report) == expected));
    CHECK(report.warnings == plain.warnings);
    CHECK(report.notes == plain.notes);
    CHECK(report.files_read == plain.files_read);
    return work;
  }

  std::string outcome_of(const std::string& cache, Report& into) try {
    options.cache = cache;
    const std::vector<std::byte> blob = build_blob(paths_, options, into).blob;
    return {reinterpret_cast<const char*>(blob.data()), blob.size()};
  } catch (const ImportError& error) {
    return error.what();
  }

 private:
  std::vector<std::string> paths_;
};

TEST_CASE("an edit to the animator alone reads no clip, and has its own messages") {
  Project project;
  CHECK(project.build() == "read bend swing");
  CHECK_FALSE(project.report.warnings.empty());
  CHECK(project.build().empty());
  for (const auto& [from, to] : {std::pair{"0.25", "0.5,\n\"interruptible\": false"},
                                 {R"("to": "b")", R"("to": "a")"},
                                 {R"("swing")", R"("no such clip")"}}) {
    project.folder.write("hero.json", replaced(kStates, from, to));
    CHECK(project.build().empty());
  }
}

TEST_CASE("a message about the rest of a description follows its text") {
  Project project;
  project.add("other.md5anim", kArmAnim);
  const std::string text = replaced(kStates, R"("events": {"hit": 0})", R"("events": {"hit": 0}},
    "leg": {"retarget": "leg.bvh")");
  project.folder.write("leg.bvh", replaced(kLegBvh, "knee", "elbow"));
  project.folder.write("hero.json", text);
  project.options.import.show_pairs = true;
  project.build();
  REQUIRE_FALSE(project.report.notes.empty());
  project.folder.write("hero.json", replaced(text, "0.25", "\n\n0.25"));
  CHECK(project.build() == "read");
}

TEST_CASE("only a clip whose motion has changed is compressed again") {
  Project project;
  project.build();
  project.folder.write("hero.json", replaced(kStates, "hit", "thump"));
  CHECK(project.build() == "read");
  project.folder.write("bend.md5anim", replaced(kArmAnim, "-0.707", "-0.607"));
  CHECK(project.build() == "read bend");
  // This changes no pose at a frame.
  project.folder.write("swing.anim", swing("flat"));
  CHECK(project.build() == "read swing");
  project.options.compile.tolerance = 0.01;
  CHECK(project.build() == "read bend swing");
  project.options.import.scale = 2;
  CHECK(project.build() == "read bend swing");
}

// Two clips that move a node from 0 to 1. The floats are the times 0 and 1, and then three vectors
// for each key: tangent, value, tangent. The second clip's are `second`, in base 64.
std::string two_takes(const std::string& second) {
  const std::string zero = "AAAAAAAAAAAAAAAA";
  const std::string one = "AACAPwAAAAAAAAAA";
  const auto keys = [&](const std::string& tangent) {
    return R"({"byteLength": 72, "uri": "data:;base64,)" + zero + zero + tangent + tangent + one +
           zero + "\"}";
  };
  const auto take = [](const std::string& name, const std::string& output) {
    return R"({"name": ")" + name + R"(", "channels": [{"sampler": 0, "target": {"node": 0,
      "path": "translation"}}], "samplers": [{"input": 0, "interpolation": "CUBICSPLINE",
      "output": )" +
           output + "}]}";
  };
  return R"({"asset": {"version": "2.0"}, "nodes": [{"name": "a"}, {"translation": [0, 1, 0]}],
    "buffers": [{"byteLength": 8, "uri": "data:;base64,AAAAAAAAgD8="}, )" +
         keys(zero) + "," + keys(second) + R"(],
    "bufferViews": [{"buffer": 0, "byteLength": 8}, {"buffer": 1, "byteLength": 72},
                    {"buffer": 2, "byteLength": 72}],
    "accessors": [{"bufferView": 0, "componentType": 5126, "count": 2, "type": "SCALAR"},
                  {"bufferView": 1, "componentType": 5126, "count": 6, "type": "VEC3"},
                  {"bufferView": 2, "componentType": 5126, "count": 6, "type": "VEC3"}],
    "animations": [)" +
         take("first", "1") + "," + take("second", "2") + "]}";
}

TEST_CASE("of several clips in one file, one whose tangents alone have changed is found") {
  const Folder folder;
  std::string compressed;
  const auto build = [&](const std::string& tangent, const std::string& cache) {
    const std::string path = folder.write("takes.gltf", two_takes(tangent));
    compressed.clear();
    Report report{
        .on_progress = [&](std::string_view task, double /*done*/) { compressed += task; }};
    return build_blob({&path, 1}, {.cache = cache}, report).blob;
  };
  constexpr const char* kTwo = "AAAAQAAAAAAAAAAA";
  const auto expected = build(kTwo, {});
  CHECK((build("AACAPwAAAAAAAAAA", folder.path("cache")) != expected));
  CHECK((build(kTwo, folder.path("cache")) == expected));
  CHECK((contains(compressed, "Compressing second") && !contains(compressed, "Compressing first")));
}

TEST_CASE("a clip whose file is the same is compressed again if its joints are paired otherwise") {
  Project project;
  project.add("other.md5anim", kArmAnim);
  project.build();
  // The skeleton keeps its shape, but its two joints trade names.
  const std::string traded =
      replaced(replaced(kArmMesh, "\"elbow\"", "\"shoulder\""), "\"shoulder\"", "\"elbow\"");
  project.folder.write("arm.md5mesh", traded);
  check_contains(project.build(), "other");
}

TEST_CASE("a texture that appears, changes or goes is noticed") {
  Project project;
  project.build();
  const std::string path = project.folder.write("SKIN.png", encode_png({"", 1, 1, {1, 2, 3, 4}}));
  CHECK(project.build() == "read");
  project.folder.write("SKIN.png", encode_png({"", 1, 1, {9, 2, 3, 4}}));
  CHECK(project.build() == "read");
  std::filesystem::remove(path);
  CHECK(project.build() == "read");
}

TEST_CASE("a damaged cache costs only time") {
  Project project;
  project.build();
  std::string previous;
  using Damage = std::function<std::string(std::string)>;
  const Damage cut = [](const std::string& bytes) { return bytes.substr(0, bytes.size() / 2); };
  const Damage empty = [](const std::string& /*bytes*/) { return ""; };
  const Damage flip = [](std::string bytes) { return bytes[bytes.size() / 2] ^= 1, bytes; };
  const Damage swap = [&](std::string bytes) { return std::exchange(previous, std::move(bytes)); };
  for (const Damage& damage : {cut, empty, flip, swap}) {
    for (const auto& file : std::filesystem::directory_iterator{project.folder.path("cache")}) {
      project.folder.write("cache/" + file.path().filename().string(),
                           damage(read_bytes(file.path().string())));
    }
    CHECK(project.build() == "read bend swing");
    CHECK(project.build().empty());
  }
}

TEST_CASE("a cache that cannot be written gets a note, and the blob is made") {
  Project project;
  Report plain;
  Report report;
  CHECK((project.outcome_of(project.folder.path("hero.json"), report) ==
         project.outcome_of({}, plain)));
  CHECK(report.warnings == plain.warnings);
  check_contains(report.notes.at(plain.notes.size()), "note: cannot write to the cache");
}

}  // namespace
}  // namespace tendon::test
