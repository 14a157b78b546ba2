#include "importers/cli/command.hpp"

#include <doctest/doctest.h>
#include <sys/wait.h>
#include <unistd.h>

#include <csignal>
#include <cstdio>
#include <filesystem>

#include "support/samples.hpp"

namespace tendon::test {
namespace {

bool limit(int resource, rlim_t bytes) {
  const rlimit both{bytes, bytes};
  return bytes == 0 || setrlimit(resource, &both) == 0;
}

[[noreturn]] void become_tendon(std::vector<std::string>& arguments, const Folder& folder,
                                const Folder& logs, const Hardship& hardship) {
  arguments.insert(arguments.begin(), TENDON_COMMAND);
  std::vector<char*> argv(arguments.size() + 1);
  for (std::size_t i = 0; i < arguments.size(); ++i) argv[i] = arguments[i].data();
  if (chdir(folder.path().c_str()) == 0 && std::freopen(logs.path("out").c_str(), "w", stdout) &&
      std::freopen(logs.path("err").c_str(), "w", stderr) &&
      limit(RLIMIT_FSIZE, hardship.file_bytes) && limit(RLIMIT_AS, hardship.memory_bytes)) {
    execv(argv[0], argv.data());
  }
  _exit(127);
}

}  // namespace

Workspace::Workspace() {
  write("arm.md5mesh", kArmMesh);
  write("bend.md5anim", kArmAnim);
  write("kick.bvh", kLegBvh);
}

Outcome Workspace::run(std::vector<std::string> arguments, const Hardship& hardship) const {
  const Folder logs;
  const std::string before = listing();
  std::fflush(nullptr);  // Or the child would print the buffered text again.
  const pid_t child = fork();
  REQUIRE(child >= 0);
  if (child == 0) become_tendon(arguments, *this, logs, hardship);
  int status = 0;
  while (waitpid(child, &status, hardship.killed_on_writing ? WNOHANG : 0) == 0) {
    if (listing() != before) kill(child, SIGKILL);
  }
  return {WIFEXITED(status) ? WEXITSTATUS(status) : -WTERMSIG(status), read_bytes(logs.path("out")),
          read_bytes(logs.path("err"))};
}

std::string Workspace::output(std::vector<std::string> arguments) const {
  const Outcome outcome = run(std::move(arguments));
  INFO(outcome.err);
  REQUIRE(outcome.status == 0);
  return outcome.out;
}

std::string Workspace::listing() const {
  std::string text;
  for (const auto& entry : std::filesystem::directory_iterator{path()}) {
    std::error_code gone;
    text += entry.path().filename().string() + " " + std::to_string(entry.file_size(gone)) + "\n";
  }
  return text;
}

}  // namespace tendon::test
