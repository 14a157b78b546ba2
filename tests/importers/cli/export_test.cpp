#include <doctest/doctest.h>

#include "importers/cli/command.hpp"

namespace tendon::test {
namespace {

TEST_CASE("export writes the format that the extension names, and import reads it back") {
  const Workspace space;
  space.output({"import", "kick.bvh", "-o", "a.tendon"});
  for (const char* name : {"kick.glb", "kick.anim"}) {
    space.output({"export", "a.tendon", "-o", name});
    space.output({"import", name, "-o", "b.tendon"});
    CHECK(contains(space.output({"info", "b.tendon"}), "kick"));
  }
  CHECK(read_bytes(space.path("kick.glb")).starts_with("glTF"));
  CHECK(contains(read_bytes(space.path("kick.anim")), "animVersion"));
}

TEST_CASE("export says what it cannot write") {
  const Workspace space;
  space.output({"import", "arm.md5mesh", "bend.md5anim", "bend.md5anim", "-o", "a.tendon"});
  const auto error = [&](const char* output, std::vector<std::string> more = {}) {
    more.insert(more.begin(), {"export", "a.tendon", "-o", output});
    const Outcome outcome = space.run(more);
    CHECK(outcome.status == 1);
    return outcome.err;
  };
  CHECK(contains(error("a.fbx"), "name a .glb or a .anim file"));
  CHECK(contains(error("a.anim"), "--clip"));
  CHECK(contains(error("a.glb", {"--clip", "run"}), R"(the blob has "bend", "bend_2")"));
  space.output({"export", "a.tendon", "-o", "a.anim", "--clip", "bend_2"});
}

}  // namespace
}  // namespace tendon::test
