#pragma once

// From a game's query to the kernel's, and from frames back to clips and times.

#include "kernels/search.hpp"
#include "tendon/motion_database.hpp"

namespace tendon {

/// A time in one of the asset's clips.
struct Moment {
  std::uint32_t clip;
  float seconds;
};

/// The database's frame that is nearest to a moment.
struct NearestFrame {
  const format::MotionRange* range;
  std::uint32_t frame;
};

std::optional<NearestFrame> find_frame(const format::MotionDatabase& database,
                                       const Moment& moment);
Moment moment_of(const format::MotionDatabase& database, std::uint32_t frame);

/// The index of a clip of the asset.
std::optional<std::uint32_t> index_of(const Clip& clip, const Asset& asset);

struct PreparedSearch {
  kernels::Search search;
  /// The frame that is playing, if it may go on.
  std::optional<kernels::Found> playing;
};

/// `query.clip` and `query.seconds` are not read: `playing` stands for them.
PreparedSearch prepare_search(const format::MotionDatabase& database, const MatchQuery& query,
                              const std::optional<Moment>& playing);

/// The frame to jump to, if any is better than going on.
std::optional<kernels::Found> find_jump(const format::MotionDatabase& database,
                                        const PreparedSearch& prepared);

}  // namespace tendon
