#include "text/jobs.hpp"

#include <algorithm>
#include <atomic>
#include <mutex>
#include <vector>

#include "text/disk.hpp"

#ifdef TENDON_USES_TBB
#include <tbb/global_control.h>
#include <tbb/parallel_pipeline.h>
#include <tbb/task_arena.h>
#endif

namespace tendon::importers {
namespace {

class JobRunner {
 public:
  JobRunner(const Jobs& jobs, const Report& report)
      : jobs_{jobs}, report_{report}, outcomes_(jobs.count) {}

  [[nodiscard]] bool may_start(std::size_t job) const { return job < jobs_.count && !has_failed_; }

  void work(std::size_t job) {
    const LookupLog same_log{log_};
    JobOutcome& outcome = outcomes_[job];
    if (report_.on_progress) {
      outcome.report.on_progress = [this](std::string_view task, double done) {
        const std::unique_lock lock{report_mutex_, std::try_to_lock};
        if (lock) report_.progress(task, done);
      };
    }
    try {
      jobs_.work(job, outcome.report);
    } catch (...) {
      outcome.error = std::current_exception();
    }
    outcome.report.on_progress = nullptr;
  }

  void finish(std::size_t job) {
    if (has_failed_) return;
    const LookupLog same_log{log_};
    const std::scoped_lock lock{report_mutex_};
    try {
      jobs_.finish(job, outcomes_[job]);
    } catch (...) {
      error_ = std::current_exception();
      has_failed_ = true;
    }
  }

  void throw_any_error() const {
    if (error_) std::rethrow_exception(error_);
  }

 private:
  const Jobs& jobs_;
  const Report& report_;
  LookupLog* log_ = LookupLog::current();
  std::vector<JobOutcome> outcomes_;
  std::mutex report_mutex_;
  std::atomic<bool> has_failed_ = false;
  std::exception_ptr error_;
};

void run_in_turn(JobRunner& runner) {
  for (std::size_t job = 0; runner.may_start(job); ++job) {
    runner.work(job);
    runner.finish(job);
  }
}

#ifdef TENDON_USES_TBB

std::size_t core_count() { return tbb::this_task_arena::max_concurrency(); }

void run_on_threads(JobRunner& runner, const Jobs& jobs) {
  // That of a main thread on Linux, which the readers' limits on nesting are tested against.
  constexpr std::size_t kStackBytes = 8 << 20;
  const tbb::global_control stack{tbb::global_control::thread_stack_size, kStackBytes};
  std::size_t next = 0;
  const auto start = [&](tbb::flow_control& flow) {
    if (!runner.may_start(next)) flow.stop();
    return next++;
  };
  const auto work = [&](std::size_t job) {
    runner.work(job);
    return job;
  };
  const auto finish = [&](std::size_t job) { runner.finish(job); };
  using tbb::filter_mode;
  tbb::task_arena{static_cast<int>(jobs.threads)}.execute([&] {
    tbb::parallel_pipeline(
        jobs.most_open,
        tbb::make_filter<void, std::size_t>(filter_mode::serial_in_order, start) &
            tbb::make_filter<std::size_t, std::size_t>(filter_mode::parallel, work) &
            tbb::make_filter<std::size_t, void>(filter_mode::serial_in_order, finish));
  });
}

#else

std::size_t core_count() { return 1; }

void run_on_threads(JobRunner& runner, const Jobs& /*jobs*/) { run_in_turn(runner); }

#endif

}  // namespace

void JobOutcome::deliver(Report& to) const {
  const auto& [warnings, files_read, on_progress, notes] = report;
  to.warnings.insert(to.warnings.end(), warnings.begin(), warnings.end());
  to.notes.insert(to.notes.end(), notes.begin(), notes.end());
  for (const std::string& path : files_read) {
    if (std::ranges::count(to.files_read, path) == 0) to.files_read.push_back(path);
  }
  if (error) std::rethrow_exception(error);
}

std::size_t thread_count(unsigned jobs) {
  if (jobs == 1) return 1;
  return jobs == 0 ? core_count() : std::min<std::size_t>(jobs, core_count());
}

void run_jobs(const Jobs& jobs, const Report& report) {
  JobRunner runner{jobs, report};
  jobs.threads > 1 && jobs.count > 1 ? run_on_threads(runner, jobs) : run_in_turn(runner);
  runner.throw_any_error();
}

}  // namespace tendon::importers
