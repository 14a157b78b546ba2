#pragma once

#include <glm/vec2.hpp>

#include "text/disk.hpp"
#include "text/json.hpp"

namespace tendon::importers {

/// A description in two parts: its animator, and all the text around that.
class SplitDescription {
 public:
  /// Throws `ImportError`.
  SplitDescription(File file, const Context& context);
  SplitDescription(const SplitDescription&) = delete;
  SplitDescription& operator=(const SplitDescription&) = delete;

  [[nodiscard]] const std::string& path() const { return text_.path(); }
  [[nodiscard]] bool has_animator() const { return json_.find("animator") != nullptr; }
  [[nodiscard]] const Json& animator() const { return json_.at("animator"); }
  /// As bytes for a key.
  [[nodiscard]] std::string all_but_animator() const;
  /// The line and column of the next key, or zeros if there is none.
  [[nodiscard]] glm::ivec2 place_after_animator() const;
  /// Whether the lookup read this file, and found it as it is here.
  [[nodiscard]] bool gave(const Lookup& lookup) const;

 private:
  [[nodiscard]] std::optional<Json> key_after_animator() const;

  Digest content_;
  Text text_;
  Json json_;
};

/// The description among the files whose animator the blob gets. Null if there is none, or if
/// reading it has something to say, which is left to the import.
std::unique_ptr<const SplitDescription> split_description(std::span<const std::string> paths,
                                                          const ImportOptions& options);

}  // namespace tendon::importers
