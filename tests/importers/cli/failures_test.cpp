#include <csignal>
#include <filesystem>

#include "images/texture.hpp"
#include "importers/cli/command.hpp"
#include "support/importing.hpp"
#include "support/samples.hpp"
#include "tendon/asset.hpp"

namespace tendon::test {
namespace {

using Arguments = std::vector<std::string>;

constexpr std::string_view kEarlier = "earlier output";

// Sanitizers reserve far more address space than the limit would allow.
#if defined(__SANITIZE_ADDRESS__) || defined(__SANITIZE_THREAD__)
constexpr bool kSanitized = true;
#elif defined(__has_feature)
constexpr bool kSanitized = __has_feature(address_sanitizer) || __has_feature(thread_sanitizer);
#else
constexpr bool kSanitized = false;
#endif

// Checks that importing exits with 1 and changes no file. Returns the messages.
std::string refused_import(const Workspace& space, Arguments arguments,
                           const Hardship& hardship = {}) {
  const std::string output = space.write("a.tendon", kEarlier);
  const std::string before = space.listing();
  arguments.insert(arguments.begin(), {"import", "-o", "a.tendon"});
  const Outcome outcome = space.run(arguments, hardship);
  CHECK(outcome.status == 1);
  CHECK(outcome.out.empty());
  CHECK(read_bytes(output) == kEarlier);
  CHECK(space.listing() == before);
  return outcome.err;
}

void add_large_texture(const Workspace& space) {
  space.write("skin.png",
              importers::encode_png({"", 512, 512, std::vector<std::uint8_t>(512 * 512 * 4)}));
}

TEST_CASE("help and the version are results, and bad usage exits with 2") {
  const Workspace space;
  CHECK(space.output({"--version"}).starts_with("tendon "));
  check_contains(space.output({"import", "--help"}), "--tolerance");
  for (const Arguments& arguments :
       std::vector<Arguments>{{},
                              {"bake"},
                              {"import", "kick.bvh"},
                              {"import", "-o", "a.tendon"},
                              {"import", "kick.bvh", "-o", "a.tendon", "--jobs", "0"},
                              {"import", "kick.bvh", "-o", "a.tendon", "--jobs", "1.5"},
                              {"info"},
                              {"pose", "a.tendon", "--time", "1"},
                              {"pose", "a.tendon", "--clip", "a", "--time", "nan"}}) {
    const Outcome outcome = space.run(arguments);
    CHECK(outcome.status == 2);
    CHECK(outcome.out.empty());
    CHECK_FALSE(outcome.err.empty());
  }
  for (const std::string flag : {"--frames=2:1", "--frames=2", "--up=x", "--scale=0", "--scale=0,5",
                                 "--tolerance=-1", "--shell=inf", "--search-path=gone", "--fast"}) {
    const Outcome outcome = space.run({"import", "kick.bvh", "-o", "a.tendon", flag});
    CHECK(outcome.status == 2);
    check_contains(outcome.err, flag.substr(0, flag.find('=')));
  }
}

TEST_CASE("bad input is named with its place, after the warnings before it") {
  const Workspace space;
  space.write("renamed.md5anim", replaced(kArmAnim, "elbow", "forearm"));
  space.write("bad.md5anim", replaced(kArmAnim, "frameRate 2", "frameRate x"));
  const std::string messages =
      refused_import(space, {"arm.md5mesh", "renamed.md5anim", "bad.md5anim"});
  CHECK(messages.starts_with("renamed.md5anim: warning: "));
  CHECK(messages.ends_with("\nbad.md5anim:5:11: error: expected a number, found \"x\"\n"));
  check_contains(refused_import(space, {"gone.bvh"}), "gone.bvh: error: cannot read");
}

TEST_CASE("a warning fails an import only with --strict") {
  const Workspace space;
  space.write("renamed.md5anim", replaced(kArmAnim, "elbow", "forearm"));
  check_contains(
      refused_import(space, {"arm.md5mesh", "renamed.md5anim", "--strict", "--depfile", "a.d"}),
      "--strict");
  const Outcome lenient = space.run({"import", "arm.md5mesh", "renamed.md5anim", "-o", "a.tendon"});
  CHECK(lenient.status == 0);
  check_contains(lenient.err, "warning");
}

TEST_CASE("no output may replace an input, a source or another output") {
  const Workspace space;
  add_large_texture(space);
  check_contains(refused_import(space, {"arm.md5mesh", "--depfile", "./skin.png"}), "is an input");
  check_contains(refused_import(space, {"arm.md5mesh", "--depfile", "./a.tendon"}),
                 "different names");
  check_contains(space.run({"import", "-o", "bend.md5anim", "arm.md5mesh"}).err, "source file");
  CHECK(read_bytes(space.path("bend.md5anim")) == kArmAnim);
  space.output({"import", "kick.bvh", "-o", "a.tendon"});
  check_contains(space.run({"import", "a.tendon", "-o", "./a.tendon"}).err, "is an input");
}

TEST_CASE("an output never replaces a file of another kind") {
  constexpr std::string_view kArt = "months of work";
  const Workspace space;
  add_large_texture(space);
  space.write("slide.mov", "0\n1\n");
  space.output({"import", "kick.bvh", "-o", "a.tendon"});
  for (const std::string name : {"hero.blend", "hero.psd", "hero"}) {
    const std::string path = space.write(name, kArt);
    for (const Arguments& arguments : std::vector<Arguments>{
             {"import", "-o", name, "kick.bvh"},
             {"import", "kick.bvh", "-o", "b.tendon", "--depfile", name},
             {"image", "skin.png", "-o", name},
             {"curves", "slide.mov", "--mov-channels", "a.tx", "--plot", name}}) {
      const Outcome outcome = space.run(arguments);
      CHECK(outcome.status == 1);
      check_contains(outcome.err, name + ": error: this file is not ");
      CHECK(read_bytes(path) == kArt);
    }
  }
}

TEST_CASE("an output of any name replaces an earlier one of its own kind") {
  const Workspace space;
  space.write("empty.bin", "");
  for (const char* source : {"kick.bvh", "arm.md5mesh"}) {
    space.output({"import", source, "-o", "empty.bin", "--depfile", "deps"});
    check_contains(read_bytes(space.path("deps")), source);
  }
  check_contains(space.output({"info", "empty.bin"}), "meshes (1)");
}

TEST_CASE("a Git LFS pointer is named wherever it is read") {
  constexpr std::string_view kPointer = "version https://git-lfs.github.com/spec/v1\nsize 9\n";
  const Workspace space;
  for (const char* name : {"b.tendon", "b.bvh", "b.json", "b.bin", "b.ma", "skin.png"}) {
    space.write(name, kPointer);
  }
  space.write("buffer.gltf", R"({"asset": {"version": "2.0"},
                                 "buffers": [{"uri": "b.bin", "byteLength": 9}],
                                 "bufferViews": [{"buffer": 0, "byteLength": 9}]})");
  for (const Arguments& arguments :
       std::vector<Arguments>{{"info", "b.tendon"},
                              {"image", "skin.png", "-o", "out.png"},
                              {"curves", "b.ma"},
                              {"import", "b.bvh", "-o", "a.tendon"},
                              {"import", "kick.bvh", "b.json", "-o", "a.tendon"},
                              {"import", "buffer.gltf", "-o", "a.tendon"},
                              {"import", "arm.md5mesh", "-o", "a.tendon"}}) {
    check_contains(space.run(arguments).err, "Git LFS pointer");
  }
  check_contains(Asset::open(std::as_bytes(std::span{kPointer})).error().message(), "Git LFS");
}

TEST_CASE("a full disk is an error and leaves the earlier output") {
  const Workspace space;
  add_large_texture(space);
  check_contains(refused_import(space, {"arm.md5mesh"}, {.file_bytes = 4096}),
                 "a.tendon: error: cannot write");
  space.output({"import", "kick.bvh", "-o", "a.tendon"});
  CHECK(space.run({"info", "a.tendon", "--json"}, {.file_bytes = 100}).status == 1);
}

TEST_CASE("when the blob or the depfile cannot be written, neither changes") {
  const Workspace space;
  add_large_texture(space);
  const std::string depfile = space.write("a.d", "a.tendon: kick.bvh\n");
  check_contains(refused_import(space, {"arm.md5mesh", "--depfile", "a.d"}, {.file_bytes = 4096}),
                 "a.tendon: error: cannot write");
  CHECK(read_bytes(depfile) == "a.tendon: kick.bvh\n");
  check_contains(refused_import(space, {"arm.md5mesh", "--depfile", "nowhere/a.d"}),
                 "a.d: error: cannot write");
}

TEST_CASE("a kill leaves the earlier output or the whole new one") {
  const Workspace space;
  add_large_texture(space);
  space.output({"import", "arm.md5mesh", "-o", "whole.tendon"});
  for (int attempt = 0; attempt < 5; ++attempt) {
    const std::string output = space.write("a.tendon", kEarlier);
    const int status =
        space.run({"import", "arm.md5mesh", "-o", "a.tendon"}, {.killed_on_writing = true}).status;
    const bool whole = read_bytes(output) == read_bytes(space.path("whole.tendon"));
    CHECK((whole || (status == -SIGKILL && read_bytes(output) == kEarlier)));
  }
}

TEST_CASE("running out of memory is a clean error" * doctest::skip(kSanitized)) {
  const Workspace space;
  std::filesystem::resize_file(space.path("kick.bvh"), 1U << 30U);  // Sparse.
  check_contains(refused_import(space, {"kick.bvh"}, {.memory_bytes = 1U << 28U}), "out of memory");
}

TEST_CASE("a damaged blob and a missing clip are refused by name") {
  const Workspace space;
  space.output({"import", "kick.bvh", "-o", "a.tendon"});
  const Outcome missing = space.run({"pose", "a.tendon", "--clip", "run"});
  CHECK(missing.status == 1);
  check_contains(missing.err, R"(there is no clip "run"; the blob has "kick")");
  const std::string whole = read_bytes(space.path("a.tendon"));
  for (const std::string& bytes :
       {std::string{}, std::string{kLegBvh}, whole.substr(0, whole.size() - 1)}) {
    space.write("a.tendon", bytes);
    const Outcome outcome = space.run({"info", "a.tendon"});
    CHECK(outcome.status == 1);
    check_contains(outcome.err, "a.tendon: error: ");
  }
}

}  // namespace
}  // namespace tendon::test
