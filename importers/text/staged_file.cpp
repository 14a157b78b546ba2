#include "text/staged_file.hpp"

#include <fmt/format.h>

#include <cerrno>
#include <utility>

#include "tendon/importers/report.hpp"
#include "text/paths.hpp"
#include "text/system.hpp"

namespace tendon::importers {

namespace fs = std::filesystem;

StagedFile::StagedFile(std::string path, std::string_view bytes)
    : path_{std::move(path)}, temporary_{fmt::format("{}.{}.tmp", path_, process_id())} {
  std::error_code error;
  if (fs::exists(to_path(path_), error) && !fs::is_regular_file(to_path(path_), error)) {
    throw ImportError{{path_}, "cannot write the file: the path is not a regular file"};
  }
  FileHandle handle = open_file(temporary_, "wb");
  if (handle && std::fwrite(bytes.data(), 1, bytes.size(), handle.get()) == bytes.size() &&
      flush_to_disk(handle.get())) {
    return;
  }
  error.assign(errno, std::generic_category());
  handle.reset();  // Windows removes no file that is open.
  discard();
  throw ImportError{{path_}, "cannot write the file: " + error.message()};
}

StagedFile::~StagedFile() { discard(); }

void StagedFile::commit() const {
  std::error_code error;
  fs::rename(to_path(temporary_), to_path(path_), error);
  if (error) throw ImportError{{path_}, "cannot write the file: " + error.message()};
}

void StagedFile::discard() const {
  std::error_code ignored;
  fs::remove(to_path(temporary_), ignored);
}

}  // namespace tendon::importers
