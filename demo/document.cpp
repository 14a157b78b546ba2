#include "document.hpp"

#include <fmt/format.h>

#include <chrono>
#include <utility>

namespace demo {
namespace {

/// Unwinds an import. It is no `std::exception`, so that nothing takes it for the file's fault.
struct Abandoned {};

}  // namespace

Document::Document(tendon::importers::ImportOptions options)
    : loader_{std::move(options),
              [this](std::string_view task, double done) { report_progress(task, done); }} {}

Document::~Document() {
  const std::scoped_lock lock{mutex_};
  is_closing_ = true;
}

void Document::open(std::vector<std::string> paths) {
  request([this, paths = std::move(paths)](const Loaded&, const Loaded&) {
    return loader_.load({paths});
  });
}

void Document::drop(std::vector<std::string> paths) {
  request([this, paths = std::move(paths)](const Loaded&, const Loaded& good) {
    return loader_.drop(paths, good);
  });
}

void Document::add_matching() {
  request([this](const Loaded&, const Loaded& good) { return loader_.add_matching(good); });
}

void Document::reload() {
  if (latest_.sources.paths.empty() || !waiting_.empty()) return;
  request([this](const Loaded& latest, const Loaded&) { return loader_.load(latest.sources); });
}

void Document::watch() {
  if (running_.valid()) return;
  Stamps now = seen_;
  for (auto& [path, time] : now) time = write_time(path);
  const bool settled = std::exchange(seen_, now) == now;
  if (settled && now != latest_.stamps) reload();
}

void Document::request(Request work) {
  waiting_.push_back(std::move(work));
  update();
}

void Document::update() {
  if (running_.valid() && running_.wait_for(std::chrono::seconds{0}) == std::future_status::ready) {
    take(running_.get());
  }
  if (running_.valid() || waiting_.empty()) return;
  report_progress("Starting", 0);
  running_ = std::async(std::launch::async, std::move(waiting_.front()), latest_, good_);
  waiting_.pop_front();
}

void Document::finish() {
  while (running_.valid()) {
    running_.wait();
    update();
  }
}

void Document::take(Loaded loaded) {
  latest_ = std::move(loaded);
  if (latest_.model) good_ = latest_;
  seen_ = latest_.stamps;
  for (const std::string& warning : warnings()) fmt::print(stderr, "{}\n", warning);
  for (const std::string& note : notes()) fmt::print(stderr, "{}\n", note);
  if (!error().empty()) fmt::print(stderr, "{}\n", error());
}

void Document::report_progress(std::string_view task, double done) {
  const std::scoped_lock lock{mutex_};
  if (is_closing_) throw Abandoned{};
  progress_ = {std::string{task}, static_cast<float>(done)};
}

std::optional<Progress> Document::progress() const {
  if (!running_.valid()) return std::nullopt;
  const std::scoped_lock lock{mutex_};
  return progress_;
}

}  // namespace demo
