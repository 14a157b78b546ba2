#pragma once

#include <filesystem>
#include <map>
#include <memory>

#include "model.hpp"

namespace demo {

/// The files that are open. If they fail to load, the last model that did load stays.
class Document {
 public:
  explicit Document(tendon::importers::ImportOptions options) : options_{std::move(options)} {}

  void open(std::vector<std::string> paths);
  /// Like `open`, but files that hold only clips join those that are open.
  void drop(const std::vector<std::string>& paths);
  void reload();
  /// Reloads once a file has changed and then stayed as it is from one call to the next, so that
  /// a file that is still being written is left alone.
  void watch();

  /// Null until something has loaded.
  [[nodiscard]] const std::shared_ptr<const Model>& model() const { return model_; }
  /// Of the latest load. Empty if it worked.
  [[nodiscard]] const std::string& error() const { return error_; }
  [[nodiscard]] const std::vector<std::string>& warnings() const { return warnings_; }

 private:
  using Stamps = std::map<std::string, std::filesystem::file_time_type>;

  tendon::importers::ImportOptions options_;
  std::vector<std::string> paths_, model_paths_;
  std::shared_ptr<const Model> model_;
  std::string error_;
  std::vector<std::string> warnings_;
  Stamps loaded_, seen_;
};

}  // namespace demo
