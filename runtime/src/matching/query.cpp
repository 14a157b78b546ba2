#include "matching/query.hpp"

#include "base/elementary.hpp"
#include "base/weights.hpp"
#include "core/access.hpp"
#include "play/root_motion.hpp"

namespace tendon {
namespace {

/// To either side of what is playing. Jumping to so like a frame would only stutter.
constexpr float kIgnoredSeconds = 1.0F / 3;

std::int16_t to_feature(float value, const format::FeatureScale& stored) {
  constexpr float kMargin = kernels::Search::kMargin;
  const float scaled = value * stored.scale + stored.offset;
  // Written so that a NaN gives the least.
  return static_cast<std::int16_t>(
      std::floor((scaled > -kMargin ? std::min(scaled, 255 + kMargin) : -kMargin) + 0.5F));
}

void ignore_neighbours(const format::MotionDatabase& database, const NearestFrame& playing,
                       kernels::Search& search) {
  const auto [range, frame] = playing;
  const auto of_clip = std::span{
      std::ranges::lower_bound(database.ranges, range->clip, {}, &format::MotionRange::clip),
      std::ranges::upper_bound(database.ranges, range->clip, {}, &format::MotionRange::clip)};
  const auto reach = static_cast<std::uint32_t>(kIgnoredSeconds / range->interval);
  search.first_ignored = frame - std::min(reach, frame - of_clip.front().first_frame);
  search.ignored_count =
      std::min(frame + reach + 1, of_clip.back().first_frame + of_clip.back().frame_count) -
      search.first_ignored;
}

}  // namespace

std::optional<NearestFrame> find_frame(const format::MotionDatabase& database,
                                       const Moment& moment) {
  const auto* range =
      std::ranges::upper_bound(database.ranges, std::pair{moment.clip, moment.seconds}, {},
                               [](const format::MotionRange& each) {
                                 return std::pair{each.clip, each.start - each.interval / 2};
                               });
  if (range == database.ranges.begin() || (--range)->clip != moment.clip) return std::nullopt;
  const float index = (moment.seconds - range->start) / range->interval + 0.5F;
  // An open loop goes on for one interval after its last frame.
  if (!(index < static_cast<float>(range->frame_count) + 1)) return std::nullopt;
  return NearestFrame{
      range, range->first_frame + std::min(static_cast<std::uint32_t>(positive_part(index)),
                                           range->frame_count - 1)};
}

Moment moment_of(const format::MotionDatabase& database, std::uint32_t frame) {
  const format::MotionRange& range = range_of_frame(database, frame);
  return {range.clip, range.start + static_cast<float>(frame - range.first_frame) * range.interval};
}

std::optional<std::uint32_t> index_of(const Clip& clip, const Asset& asset) {
  if (!clip) return std::nullopt;
  const std::span<const format::Section> sections =
      sections_tagged(data_of(asset), format::Clip::kTag);
  const auto found = std::ranges::lower_bound(
      sections, &data_of(clip), std::less{}, [&](const format::Section& section) {
        return &format::section_data<format::Clip>(data_of(asset), section);
      });
  const auto index = static_cast<std::uint32_t>(found - sections.begin());
  return index < sections.size() && asset.clip(index) == clip ? std::optional{index} : std::nullopt;
}

PreparedSearch prepare_search(const format::MotionDatabase& database, const MatchQuery& query,
                              const std::optional<Moment>& playing) {
  PreparedSearch prepared{{.required = query.filter.required, .excluded = query.filter.excluded},
                          {}};
  kernels::Search& search = prepared.search;
  std::size_t count = 0;
  for (const RootMotion& move : std::span{query.path}.first(database.path_seconds.count)) {
    const glm::vec2 place = on_ground(move.translation, database.key.up);
    for (const float value :
         {place.x, place.y, elementary::cos(move.yaw), elementary::sin(move.yaw)}) {
      search.features[count] = to_feature(value, database.path_scales[count]);
      ++count;
    }
  }
  search.pair_count = count / 2;
  const std::optional<NearestFrame> nearest =
      playing ? find_frame(database, *playing) : std::nullopt;
  if (!nearest) return prepared;

  search.pair_count = database.pair_count;
  std::int32_t cost = 0;
  for (std::size_t feature = 0; feature < 2 * search.pair_count; ++feature) {
    const std::uint8_t own = feature_of(database, nearest->frame, feature);
    if (feature >= count) search.features[feature] = own;
    cost += (search.features[feature] - own) * (search.features[feature] - own);
  }
  ignore_neighbours(database, *nearest, search);
  if (nearest->range->is_tail != 0 || !search.allows(nearest->range->tags)) return prepared;
  prepared.playing = {cost, nearest->frame};
  const float bias = positive_part(query.filter.bias) / database.cost_of_step;
  search.cost_to_beat = cost - static_cast<std::int32_t>(std::min(bias, static_cast<float>(cost)));
  return prepared;
}

std::optional<kernels::Found> find_jump(const format::MotionDatabase& database,
                                        const PreparedSearch& prepared) {
  const std::optional<kernels::Found> found = kernels::search(database, prepared.search);
  if (found || prepared.playing || prepared.search.ignored_count == 0) return found;
  // It must jump, and the filter leaves only its neighbours.
  kernels::Search anywhere = prepared.search;
  anywhere.ignored_count = 0;
  return kernels::search(database, anywhere);
}

}  // namespace tendon
