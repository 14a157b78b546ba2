// Compiles one file through the importers' library, to standard output.

#include <cstdio>
#include <tendon/importers/compile.hpp>
#include <tendon/importers/import.hpp>

int main(int argc, char** argv) {
  using namespace tendon::importers;
  const std::vector<std::string> paths{argv + 1, argv + argc};
  Report report;
  const std::vector<std::byte> blob = compile(import_files(paths, {}, report), {}, report);
  std::fwrite(blob.data(), 1, blob.size(), stdout);
}
