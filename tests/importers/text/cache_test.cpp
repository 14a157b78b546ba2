#include "text/cache.hpp"

#include "support/importing.hpp"
#include "text/disk.hpp"
#include "text/file.hpp"

namespace tendon::test {
namespace {

using namespace importers;
namespace fs = std::filesystem;

TEST_CASE("a cache gives a value back only for its key, and only to the same build") {
  const Folder folder;
  Cache{folder.path()}.store("key", std::string{"value"});
  CHECK(Cache{folder.path()}.find<std::string>("key") == "value");
  CHECK_FALSE(Cache{folder.path()}.find<std::string>("other"));
  CHECK_FALSE(Cache(folder.path(), Cache::kMostBytes, "another build").find<std::string>("key"));
}

TEST_CASE("a full cache drops what was used longest ago, and nothing that is not its own") {
  constexpr std::size_t kEntryBytes = 10'000;
  constexpr std::size_t kRoomForThree = 35'000;
  const Folder folder;
  const std::string other = folder.write("notes.txt", std::string(2 * kRoomForThree, 'x'));
  const auto store = [&](const char* key) {
    for (const auto& file : fs::directory_iterator{folder.path()})
      fs::last_write_time(file, file.last_write_time() - std::chrono::hours{1});
    Cache{folder.path(), kRoomForThree}.store(key, std::string(kEntryBytes, 'v'));
  };
  const auto has = [&](const char* key) {
    return Cache{folder.path()}.find<std::string>(key).has_value();
  };
  for (const char* key : {"a", "b", "c"}) store(key);
  CHECK(has("a"));
  store("d");
  CHECK((has("a") && !has("b") && has("c") && has("d")));
  CHECK(fs::exists(other));
}

TEST_CASE("a search that found nothing is out of date once the file is there, and only then") {
  const Folder folder;
  folder.write("textures/other.png", "");
  const ImportOptions options{.search_paths = {folder.path("textures")}};
  const LookupLog log;
  CHECK_FALSE(find_named_file("C:/art/skin.png", folder.path("hero.ma"), options));
  const std::vector<Lookup> lookups = log.lookups();
  folder.write("hero.tendon", "");
  CHECK(have_same_answers(lookups));
  folder.write("textures/deep/SKIN.PNG", "");
  CHECK_FALSE(have_same_answers(lookups));
}

}  // namespace
}  // namespace tendon::test
