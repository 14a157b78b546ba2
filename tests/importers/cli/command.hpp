#pragma once

#include <sys/resource.h>

#include <string>
#include <vector>

#include "support/files.hpp"

namespace tendon::test {

struct Outcome {
  int status = 0;  ///< The exit status, or minus the signal that ended the process.
  std::string out{};
  std::string err{};
};

struct Hardship {
  rlim_t file_bytes = 0;  ///< 0 is no limit.
  rlim_t memory_bytes = 0;
  bool killed_on_writing = false;  ///< As soon as the folder's contents change.
};

/// A folder that holds arm.md5mesh, bend.md5anim and kick.bvh, and runs `tendon` in it.
class Workspace : public Folder {
 public:
  Workspace();

  Outcome run(std::vector<std::string> arguments, const Hardship& hardship = {}) const;
  /// Checks that the command succeeds. Returns its standard output.
  std::string output(std::vector<std::string> arguments) const;
  /// The name and size of each file.
  [[nodiscard]] std::string listing() const;
};

}  // namespace tendon::test
