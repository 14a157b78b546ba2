#pragma once

// Work on several threads, with the messages and the error that one thread would have given.

#include <cstddef>
#include <exception>
#include <functional>

#include "tendon/importers/report.hpp"

namespace tendon::importers {

/// What one job had to say.
struct JobOutcome {
  Report report{};
  std::exception_ptr error{};

  /// Adds the job's messages and files to the import's, and then throws its error, if any.
  void deliver(Report& to) const;
};

/// How many threads the option `jobs` gives: all cores for 0, and never more than those.
std::size_t thread_count(unsigned jobs);

struct Jobs {
  std::size_t count = 0;
  std::size_t threads = 1;
  /// How many may be started and not yet finished, which bounds the memory that their results hold.
  std::size_t most_open = 1;
  /// Called for several jobs at once.
  std::function<void(std::size_t job, Report& report)> work{};
  /// Called for one job at a time, in their order, on any thread. It may change the import's
  /// report.
  std::function<void(std::size_t job, JobOutcome& outcome)> finish{};
};

/// If `finish` throws, no later job is finished, and this throws the same. The jobs' progress goes
/// to `report`, from one thread at a time and never during a `finish`.
void run_jobs(const Jobs& jobs, const Report& report);

}  // namespace tendon::importers
