#pragma once

/// @file
/// Finding the moment, in many minutes of clips, that best continues a pose along a path.

#include "tendon/asset.hpp"
#include "tendon/playback.hpp"

namespace tendon {

/// Which frames a search may choose.
struct MatchFilter {
  MotionTags required = 0;  ///< A frame must have all of these,
  MotionTags excluded = 0;  ///< and none of these.
  /// A frame must cost this much less than the one that is playing. More gives fewer jumps, and a
  /// slower response.
  float bias = 0.25F;
};

/// What to search for.
struct MatchQuery {
  /// The moves from where the character is to where it should be, at each of the database's
  /// `path_seconds`.
  std::array<RootMotion, kMaxPathPoints> path{};
  /// The pose to continue. If the clip is empty, or the database lacks that moment of it, only the
  /// path counts.
  Clip clip{};
  float seconds = 0;
  MatchFilter filter{};
};

/// A moment of one of the database's clips.
struct Match {
  Clip clip{};
  float seconds = 0;
  float cost = 0;  ///< The sum of the squared differences of the weighted, normalised features.
  bool is_jump = false;  ///< False if it is best to go on with what is playing.
};

/// The features of every frame of some clips, ready to be searched. A description's
/// `motion_matching` makes it. Most games need only a `MotionMatcher`, which searches it for them.
class MotionDatabase : public detail::View<format::MotionDatabase> {
 public:
  /// The asset's database. Nothing if it has none, or no skeleton.
  static std::optional<MotionDatabase> of(const Asset& asset) noexcept;

  [[nodiscard]] const Asset& asset() const noexcept { return asset_; }
  [[nodiscard]] std::size_t frame_count() const noexcept;
  /// How far ahead each point of the path is.
  [[nodiscard]] std::span<const float> path_seconds() const noexcept;
  /// The way that the figure faces, in model space.
  [[nodiscard]] glm::vec3 forward() const noexcept;
  /// The speed that one in twenty of the frames reaches. Ask for more, and the feet will slide.
  [[nodiscard]] float top_speed() const noexcept;
  /// The tag of that name, if any.
  [[nodiscard]] std::optional<MotionTags> find_tag(std::string_view name) const noexcept;

  /// The frame of least cost: the very one that a scan of them all would find. It never jumps to
  /// within a third of a second of what is playing, nor to the last quarter second of a range, and
  /// it always jumps from there. Nothing if the filter leaves no frame.
  [[nodiscard]] std::optional<Match> search(const MatchQuery& query) const noexcept;

 private:
  Asset asset_;
};

}  // namespace tendon
