#include "text/jobs.hpp"

#include <atomic>
#include <thread>

#include "support/importing.hpp"

namespace tendon::test {
namespace {

using namespace importers;

TEST_CASE("jobs that end out of order give their messages, and the first error, in order") {
  const std::size_t threads = thread_count(2);
  std::atomic<bool> has_later_failed = false;
  const auto work = [&](std::size_t job, Report& own) {
    // With two threads, the other does all the rest meanwhile.
    while (job == 0 && threads > 1 && !has_later_failed) std::this_thread::yield();
    own.warn({}, std::to_string(job));
    own.files_read.emplace_back("shared");
    if (job == 3) has_later_failed = true;
    if (job >= 2) throw ImportError{{}, "job " + std::to_string(job)};
  };
  Report report;
  const auto finish = [&](std::size_t /*job*/, JobOutcome& outcome) { outcome.deliver(report); };
  check_contains(error_of([&] { run_jobs({4, threads, 4, work, finish}, report); }), "job 2");
  check_warnings(report, {"0", "1", "2"});
  CHECK(report.files_read.size() == 1);
}

TEST_CASE("no more jobs are open than allowed") {
  std::atomic<int> open = 0;
  std::atomic<bool> were_too_many = false;
  std::size_t finished = 0;
  const auto work = [&](std::size_t /*job*/, Report& /*own*/) {
    if (++open > 3) were_too_many = true;
  };
  const auto finish = [&](std::size_t job, JobOutcome& /*outcome*/) {
    finished += job == finished ? 1 : 0;
    --open;
  };
  run_jobs({200, thread_count(0), 3, work, finish}, {});
  CHECK(finished == 200);
  CHECK_FALSE(were_too_many);
}

}  // namespace
}  // namespace tendon::test
