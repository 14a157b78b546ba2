#pragma once

#include "load/description/animator.hpp"
#include "text/file.hpp"

namespace tendon::importers {

/// The deepest part is a state's blends. The state is 6 deep, and each blend in it adds 2, so the
/// 8 that it may have need 22. The rest is room for too many blends to get their own message.
inline constexpr JsonDialect kDescriptionDialect{.deepest = 64, .comments = true};

struct MessageCount {
  std::size_t warnings = 0;
  std::size_t notes = 0;

  static MessageCount of(const Report& report) {
    return {report.warnings.size(), report.notes.size()};
  }
};

/// What an animator was read against, and which of the report's messages are its own.
struct AnimatorReading {
  description::AnimatorScope scope{};
  MessageCount before{};
  MessageCount after{};
};

/// Goes by the extension, ignoring case.
bool is_description(const std::string& path);

/// Applies a description's "figure" alone. That is needed before the clips of other files are
/// retargeted to the scene.
void apply_stated_figure(Scene& scene, File file, const Context& context);

/// Applies all the rest: edits the scene's clips and adds masks and an animator, as
/// docs/description.md describes. `captures` names the clips that are not the model's own, which
/// motion matching uses by default. Returns the names of the clips that it made or changed. If it
/// has an animator, fills in `reading`.
std::vector<std::string> apply_description(Scene& scene, File file,
                                           std::span<const std::string> captures,
                                           const Context& context,
                                           AnimatorReading* reading = nullptr);

}  // namespace tendon::importers
