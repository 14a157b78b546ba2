#pragma once

#include <string>
#include <string_view>

namespace tendon::importers {

/// Gathers the names that one message is about, and shows no more than can be read.
class NameList {
 public:
  static constexpr std::size_t kMostShown = 12;

  void add(std::string_view name);
  /// Reads `"name" for "replaced"`.
  void add(std::string_view name, std::string_view replaced);

  [[nodiscard]] bool empty() const { return count_ == 0; }
  /// `"a", "b" and 3 more`.
  [[nodiscard]] std::string text() const;
  /// `"a", "b" and more`, for a caller that stops adding once there are too many to show.
  [[nodiscard]] std::string uncounted_text() const;

 private:
  std::string shown_;
  std::size_t count_ = 0;
};

}  // namespace tendon::importers
