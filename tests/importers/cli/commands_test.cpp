#include <nlohmann/json.hpp>

#include "images/texture.hpp"
#include "importers/cli/command.hpp"
#include "support/importing.hpp"
#include "support/samples.hpp"
#include "tendon/importers/compile.hpp"

namespace tendon::test {
namespace {

using namespace importers;
using Json = nlohmann::json;

constexpr double kCompiled = 1e-3;  // The forearm's vertex needs a shell that reaches it.

Json ask(const Workspace& space, std::vector<std::string> arguments) {
  arguments.emplace_back("--json");
  return Json::parse(space.output(std::move(arguments)));
}

glm::dvec3 point(const Json& json) {
  return {json.at(0).get<double>(), json.at(1).get<double>(), json.at(2).get<double>()};
}

// The compiler reorders vertices.
void check_has_vertex(const Json& pose, const glm::dvec3& expected) {
  double nearest = 1e9;
  for (const Json& position : pose.at("meshes").at(0).at("positions")) {
    nearest = std::min(nearest, glm::distance(point(position), expected));
  }
  CHECK(nearest < kCompiled);
}

TEST_CASE("info lists what was imported") {
  const Workspace space;
  const Outcome import = space.run({"import", "bend.md5anim", "arm.md5mesh", "-o", "a.tendon"});
  CHECK(import.status == 0);
  CHECK(import.err.empty());
  const Json info = ask(space, {"info", "a.tendon"});
  CHECK(info.at("up") == "z");
  CHECK(info.at("joints").at(0).at("parent") == -1);
  CHECK(info.at("joints").at(1).at("name") == "elbow");
  CHECK(info.at("joints").at(1).at("parent") == 0);
  CHECK(info.at("clips").at(0).at("name") == "bend");
  CHECK(info.at("clips").at(0).at("duration") == 0.5);
  CHECK(info.at("meshes").at(0).at("vertices") == 3);
  CHECK(info.at("meshes").at(0).at("triangles") == 1);
  check_contains(space.output({"info", "a.tendon"}), "elbow, under shoulder");
}

TEST_CASE("import and info say where the bytes go, and --textures makes them fewer") {
  const Workspace space;
  space.write("skin.png",
              encode_png({"", 600, 500, std::vector<std::uint8_t>(600 * 500 * 4, 255)}));
  const Outcome raw = space.run({"import", "arm.md5mesh", "--strict", "-o", "a.tendon"});
  CHECK(raw.status == 0);
  check_contains(raw.out, "a.tendon: 1.2 MB (skeleton ");
  check_contains(raw.err, "note: raw textures are 99% of this blob; --textures encoded");
  check_contains(space.output({"info", "a.tendon"}), ", textures 1.2 MB, ");
  CHECK(ask(space, {"info", "a.tendon"}).at("bytes").at("total") ==
        read_bytes(space.path("a.tendon")).size());
  CHECK(space.run({"import", "arm.md5mesh", "--textures=raw", "-o", "a.tendon"}).err.empty());

  space.output({"import", "arm.md5mesh", "--textures=encoded", "--vertex-map", "-o", "a.tendon"});
  const Json info = ask(space, {"info", "a.tendon"});
  CHECK(info.at("textures").at(0).at("media_type") == "image/png");
  CHECK(info.at("textures").at(0).at("bytes") == read_bytes(space.path("skin.png")).size());
  CHECK(info.at("meshes").at(0).at("vertex_map") == true);

  space.output({"import", "arm.md5mesh", "--textures=none", "-o", "a.tendon"});
  CHECK(ask(space, {"info", "a.tendon"}).at("bytes").at("textures") == 0);
  CHECK(space.run({"import", "arm.md5mesh", "--textures=png", "-o", "a.tendon"}).status == 2);
}

TEST_CASE("pose gives the bind pose, or a clip's at a clamped time") {
  const Workspace space;
  space.output({"import", "arm.md5mesh", "bend.md5anim", "--shell=1", "-o", "a.tendon"});
  check_has_vertex(ask(space, {"pose", "a.tendon", "--vertices"}), {3, 0, 1});
  for (const std::string time : {"0.5", "1e300"}) {
    check_has_vertex(
        ask(space, {"pose", "a.tendon", "--vertices", "--clip", "bend", "--time", time}),
        {2, 1, 1});
  }
  CHECK(space.output({"pose", "a.tendon"}) == "joint\tshoulder\t0\t0\t1\njoint\telbow\t2\t0\t1\n");
}

TEST_CASE("pose applies morphs, lists channels and adds an additive clip to the rest pose") {
  Scene scene{.joints = {{"a", -1, {{0, 0, 1.2345678}}}}, .channels = {{"smile"}}};
  scene.clips = {{.name = "grin",
                  .motion = sampled_motion(1, 1, {{{1, 0, 0}}}),
                  .curves = {{"smile", {{0, 0.5}}}},
                  .additive = true}};
  scene.meshes = {{.positions = {{0, 0, 0}, {1, 0, 0}, {0, 1, 0}},
                   .indices = {0, 1, 2},
                   .bindings = {{0}},
                   .morphs = {{"smile", 1, {{2, {0, 4, 0}}}}}}};
  Report report;
  const std::vector<std::byte> blob = compile(scene, {}, report);
  const Workspace space;
  space.write("a.tendon", {reinterpret_cast<const char*>(blob.data()), blob.size()});
  const Json pose = ask(space, {"pose", "a.tendon", "--clip", "grin", "--vertices"});
  CHECK(pose.at("channels").at(0).at("value").get<double>() == doctest::Approx(0.5));
  check_has_vertex(pose, {1, 3, 1.2345678});
  CHECK(ask(space, {"pose", "a.tendon"}).at("joints").at(0).at("position").at(2).get<float>() ==
        1.2345678F);
}

TEST_CASE("the input flags reach the importer, and the tolerance the compiler") {
  const Workspace space;
  space.output({"import", "--search-path", ".", "kick.bvh", "--frames=1:", "--up", "Z", "--scale",
                "2", "--tolerance", "1e-4", "--shell", "1", "-o", "a.tendon"});
  const Json clip = ask(space, {"info", "a.tendon"}).at("clips").at(0);
  CHECK(clip.at("duration") == 0.25);
  CHECK(clip.at("max_error").get<double>() <= 1e-4);
  const Json pose = ask(space, {"pose", "a.tendon", "--clip", "kick"});
  check_near(point(pose.at("joints").at(0).at("position")), {2, 0, 20}, 1e-4);
}

TEST_CASE("a blob of clips alone plays on its own skeleton and no other") {
  const Workspace space;
  space.output({"import", "arm.md5mesh", "-o", "arm.tendon"});
  space.output({"import", "kick.bvh", "-o", "leg.tendon"});
  space.output({"import", "arm.md5mesh", "bend.md5anim", "--clips-only", "-o", "a.tendon"});
  CHECK(ask(space, {"info", "a.tendon"}).at("joints").empty());
  const Json pose = ask(space, {"pose", "a.tendon", "--skeleton", "arm.tendon", "--clip", "bend"});
  check_near(point(pose.at("joints").at(1).at("position")), {2, 0, 1}, kCompiled);
  check_contains(space.run({"pose", "a.tendon"}).err, "pass --skeleton");
  CHECK(space.run({"pose", "a.tendon", "--skeleton", "leg.tendon"}).status == 1);
  check_contains(space.run({"import", "a.tendon", "-o", "b.tendon"}).err, "no skeleton");
}

TEST_CASE("clips for a compiled blob leave its own out, and may replace, edit or use them") {
  const Workspace space;
  space.output({"import", "arm.md5mesh", "bend.md5anim", "-o", "arm.tendon"});
  const auto names = [&](const std::string& input) {
    space.output({"import", "arm.tendon", input, "--clips-only", "--strict", "-o", "a.tendon"});
    const Json clips = ask(space, {"info", "a.tendon", "--skeleton", "arm.tendon"}).at("clips");
    std::string all;
    for (const Json& clip : clips) all += clip.at("name").get<std::string>() + " ";
    return all;
  };
  CHECK(names("bend.md5anim") == "bend ");
  CHECK(names(space.write("wave.md5anim", kArmAnim)) == "wave ");
  CHECK(names(space.write("a.json", R"({"clips": {"bend": {"wrap": "loop"}}})")) == "bend ");
  CHECK(names(space.write("b.json", R"({"clips": {"copy": {"from": "bend"}}})")) == "copy ");
  CHECK(names(space.write(
            "c.json", R"({"animator": {"layers": {"a": {"states": {"s": "bend"}}}}})")) == "bend ");
  space.output({"import", "arm.md5mesh", "wave.md5anim", "-o", "other.tendon"});
  CHECK(names("other.tendon") == "wave ");
  check_contains(
      space.run({"import", "arm.tendon", "--scale", "2", "--clips-only", "-o", "a.tendon"}).err,
      "not the one that the clips are for");
}

TEST_CASE("a blob as an input has its source's frames, and not those added to follow curves") {
  Scene scene{.joints = {{"a"}}};
  scene.clips = {{"arc", {{0, 0.5, 1}, {}, true, [](double seconds, std::span<Trs> pose) {
                            pose[0].translation.x = seconds * seconds;
                          }}}};
  Report report;
  const std::vector<std::byte> blob = compile(scene, {}, report);
  const Workspace space;
  space.write("a.tendon", {reinterpret_cast<const char*>(blob.data()), blob.size()});
  space.output({"import", "a.tendon", "--frames=1:2", "-o", "b.tendon"});
  CHECK(ask(space, {"info", "b.tendon"}).at("clips").at(0).at("duration") == 0.5);
  const Json pose = ask(space, {"pose", "b.tendon", "--clip", "arc", "--time", "0.25"});
  check_near(point(pose.at("joints").at(0).at("position")), {0.5625, 0, 0}, 2e-4);
}

TEST_CASE("odd names stay text in a table, whole in glTF, and are warned of in .anim") {
  const Workspace space;
  space.write("a.bvh", replaced(kLegBvh, "knee", "=a\x01\"b"));
  space.output({"import", "a.bvh", "-o", "a.tendon"});
  check_contains(space.output({"pose", "a.tendon"}), "\t\\x3Da\\x01\"b\t");
  check_contains(space.run({"export", "a.tendon", "-o", "a.anim"}).err, "become _");
  space.output({"export", "a.tendon", "-o", "a.glb"});
  space.output({"import", "a.glb", "-o", "b.tendon"});
  CHECK(ask(space, {"info", "b.tendon"}).at("joints").at(1).at("name") == "=a\x01\"b");
}

TEST_CASE("a blob is an input like any other") {
  const Workspace space;
  space.output({"import", "arm.md5mesh", "-o", "arm.tendon"});
  space.output({"import", "bend.md5anim", "arm.tendon", "--strict", "--shell=1", "-o", "a.tendon"});
  check_has_vertex(ask(space, {"pose", "a.tendon", "--vertices", "--clip", "bend", "--time", "1"}),
                   {2, 1, 1});
}

TEST_CASE("a file that turns out to have no mesh is bound to a later one that has") {
  const Workspace space;
  space.write("bend.md5anim", replaced(kArmAnim, "elbow", "forearm"));
  space.output({"import", "bend.md5anim", "-o", "bend.tendon"});
  space.output({"import", "bend.tendon", "arm.md5mesh", "-o", "a.tendon"});
  CHECK(ask(space, {"info", "a.tendon"}).at("joints").at(1).at("name") == "elbow");
}

TEST_CASE("the columns of a .mov file are named by a list or by a file") {
  const Workspace space;
  space.write("slide.mov", "1 2\n3 4\n");
  space.write("columns.txt", "shoulder.translateX\r\nshoulder.translateY\r\n");
  for (const std::string columns : {"shoulder.translateX,shoulder.translateY", "columns.txt"}) {
    space.output({"import", "slide.mov", "arm.md5mesh", "--mov-channels", columns, "--mov-rate=1",
                  "-o", "a.tendon"});
    const Json pose = ask(space, {"pose", "a.tendon", "--clip", "slide", "--time", "1"});
    check_near(point(pose.at("joints").at(0).at("position")), {3, 4, 1}, kCompiled);
  }
}

TEST_CASE("the same input gives the same bytes, wherever it lies") {
  const Workspace first;
  const Workspace second;
  first.output({"import", "arm.md5mesh", "bend.md5anim", "-o", "a.tendon"});
  second.output({"import", second.path("arm.md5mesh"), "./bend.md5anim", "-o", "b.tendon"});
  CHECK(read_bytes(first.path("a.tendon")) == read_bytes(second.path("b.tendon")));
}

TEST_CASE("names stay text in JSON and on the terminal") {
  const Workspace space;
  const std::string name = "動 \"a\\b\"\t\x1B[2J";
  space.write("\xFF.bvh", replaced(kLegBvh, "knee", name));
  space.output({"import", "\xFF.bvh", "-o", "é.tendon"});
  const Json info = ask(space, {"info", "é.tendon"});
  CHECK(info.at("joints").at(1).at("name") == name);
  CHECK(info.at("clips").at(0).at("name") == "\\xFF");
  for (const std::string command : {"info", "pose"}) {
    check_contains(space.output({command, "é.tendon"}), R"(動 "a\b"\x09\x1B[2J)");
  }
}

TEST_CASE("with a cache, the command writes and says what it does without one") {
  const Workspace space;
  space.write("bend.md5anim", replaced(kArmAnim, "elbow", "forearm"));  // For a warning.
  const auto run = [&](std::vector<std::string> arguments) {
    arguments.insert(arguments.begin(), {"import", "arm.md5mesh", "bend.md5anim", "-o", "a.tendon",
                                         "--depfile", "a.d"});
    const Outcome outcome = space.run(arguments);
    return std::tuple{outcome.status, outcome.out, outcome.err, read_bytes(space.path("a.tendon")),
                      read_bytes(space.path("a.d"))};
  };
  const auto plain = run({"--jobs", "1"});
  for (int time = 0; time < 3; ++time) CHECK((run({"--cache", "deep/cache"}) == plain));
  CHECK_FALSE(std::filesystem::is_empty(space.path("deep/cache")));
  CHECK(std::get<0>(run({"--cache", "deep/cache", "--strict"})) == 1);
}

TEST_CASE("the depfile lists every file read, in Make's syntax") {
  const Workspace space;
  space.write("skin.png", encode_png({"", 1, 1, {1, 2, 3, 4}}));
  space.write("a #$.md5anim", kArmAnim);
  space.output(
      {"import", "arm.md5mesh", "a #$.md5anim", "-o", "my arm.tendon", "--depfile", "a.d"});
  const std::string rule = read_bytes(space.path("a.d"));
  CHECK(rule.starts_with("my\\ arm.tendon: \\\n  /"));
  check_contains(rule, "/arm.md5mesh \\\n");
  check_contains(rule, "/skin.png \\\n");
  CHECK(rule.ends_with("/a\\ \\#$$.md5anim\n"));
}

}  // namespace
}  // namespace tendon::test
