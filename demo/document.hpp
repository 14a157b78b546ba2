#pragma once

#include <deque>
#include <future>
#include <mutex>
#include <optional>

#include "loading.hpp"

namespace demo {

struct Progress {
  std::string task{};
  float done = 0;  ///< From 0 to 1.
};

/// The files that are open. They load on another thread, one request after another. Until they
/// have, or if they fail to, the last model that did load stays.
class Document {
 public:
  explicit Document(tendon::importers::ImportOptions options);
  /// Abandons an import that is under way.
  ~Document();

  void open(std::vector<std::string> paths);
  /// Like `open`, but descriptions and files that hold only clips join those that are open.
  void drop(std::vector<std::string> paths);
  /// Imports the open files again, with a motion database.
  void add_matching();
  void reload();
  /// Reloads once a file has changed and then stayed as it is from one call to the next, so that
  /// a file that is still being written is left alone.
  void watch();

  /// Takes the result of an import that has ended, and starts the next. It never waits.
  void update();
  /// Waits until every request has been carried out.
  void finish();
  /// Nothing unless an import is under way.
  [[nodiscard]] std::optional<Progress> progress() const;

  /// Null until something has loaded.
  [[nodiscard]] const std::shared_ptr<const Model>& model() const { return good_.model; }
  /// The clip that a drop added to make that model. May be empty.
  [[nodiscard]] const std::string& dropped_clip() const { return good_.dropped_clip; }

  /// Of the latest load. Empty if it worked.
  [[nodiscard]] const std::string& error() const { return latest_.error; }
  [[nodiscard]] const std::vector<std::string>& warnings() const { return latest_.warnings; }
  [[nodiscard]] const std::vector<std::string>& notes() const { return latest_.notes; }

 private:
  /// Is given the latest load, and the latest that worked, as they are when its turn comes.
  using Request = std::function<Loaded(const Loaded& latest, const Loaded& good)>;

  void request(Request work);
  void take(Loaded loaded);
  void report_progress(std::string_view task, double done);

  const Loader loader_;
  Loaded latest_, good_;
  Stamps seen_;
  std::deque<Request> waiting_;

  mutable std::mutex mutex_;  // For the next two, which the other thread uses as well.
  Progress progress_;
  bool is_closing_ = false;

  std::future<Loaded> running_;  // Last, so that the thread ends before what it uses is gone.
};

}  // namespace demo
