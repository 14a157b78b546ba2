#include "text/file.hpp"

#include <filesystem>

#include "support/importing.hpp"

namespace tendon::test {
namespace {

using namespace importers;

TEST_CASE("a file that is read is listed once") {
  const Folder folder;
  const std::string path = folder.write("Walk.Cycle.BVH", "bytes");
  Report report;
  read_file(path, report);
  const File file = read_file(path, report);
  CHECK(file.bytes == "bytes");
  CHECK(file.stem() == "Walk.Cycle");
  CHECK(file.extension() == ".bvh");
  CHECK(report.files_read == std::vector{path});
  check_contains(error_of([&] { read_file(folder.path("gone"), report); }), "gone: error: cannot");
}

TEST_CASE("writing replaces a file and leaves nothing else behind") {
  const Folder folder;
  const std::string path = folder.write("out", "a longer, earlier output");
  write_file(path, "new");
  CHECK(read_bytes(path) == "new");
  CHECK(std::distance(std::filesystem::directory_iterator{folder.path()}, {}) == 1);
  check_contains(error_of([&] { write_file(folder.path(), ""); }), "not a regular file");
  check_contains(error_of([&] { write_file(folder.path("no/out"), ""); }), "cannot write");
}

TEST_CASE("a named file is found by the longest tail of its path") {
  const Folder folder;
  const std::string model = folder.write("model/body.md5mesh", "");
  const std::string beside = folder.write("model/skin.png", "");
  const std::string below = folder.write("model/maps/skin.png", "");
  CHECK(find_named_file(R"(C:\art\maps\skin.png)", model, {}) == below);
  CHECK(find_named_file("/home/artist/skin.png", model, {}) == beside);
  // Where the file system ignores case, the name is found as it was spelled.
  CHECK(std::filesystem::equivalent(find_named_file("SKIN.PNG", model, {}).value(), beside));

  const std::string shared = folder.write("library/deep/eyes.png", "");
  CHECK_FALSE(find_named_file("eyes.png", model, {}).has_value());
  CHECK(find_named_file("eyes.png", model, {.search_paths = {folder.path("library")}}) == shared);
}

TEST_CASE("a named file is never taken from outside the folders that are searched") {
  const Folder folder;
  const std::string model = folder.write("model/body.md5mesh", "");
  const std::string outside = folder.write("outside.png", "");
  folder.link("model/link.png", outside);
  for (const std::string& name :
       {outside, std::string{"../outside.png"}, std::string{"link.png"}}) {
    CHECK_FALSE(find_named_file(name, model, {}).has_value());
  }
}

}  // namespace
}  // namespace tendon::test
