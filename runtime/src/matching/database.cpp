#include "core/access.hpp"
#include "matching/query.hpp"

namespace tendon {

std::optional<MotionDatabase> MotionDatabase::of(const Asset& asset) noexcept {
  const auto* data = format::find_section<format::MotionDatabase>(data_of(asset));
  if (data == nullptr || !asset.skeleton()) return std::nullopt;
  auto database = view_of<MotionDatabase>(*data);
  database.asset_ = asset;
  return database;
}

std::size_t MotionDatabase::frame_count() const noexcept {
  return data_of(*this).slot_of_frames.count;
}

std::span<const float> MotionDatabase::path_seconds() const noexcept {
  return data_of(*this).path_seconds.span();
}

glm::vec3 MotionDatabase::forward() const noexcept { return data_of(*this).forward; }

float MotionDatabase::top_speed() const noexcept { return data_of(*this).top_speed; }

std::optional<MotionTags> MotionDatabase::find_tag(std::string_view name) const noexcept {
  const format::Array<format::Name>& tags = data_of(*this).tags;
  const format::Name* found = std::ranges::find(tags, name, format::text);
  if (found == tags.end()) return std::nullopt;
  return MotionTags{1} << (found - tags.begin());
}

std::optional<Match> MotionDatabase::search(const MatchQuery& query) const noexcept {
  const format::MotionDatabase& data = data_of(*this);
  const auto cost_of = [&](const kernels::Found& found) {
    return static_cast<float>(found.cost) * data.cost_of_step;
  };
  std::optional<Moment> playing;
  if (const auto index = index_of(query.clip, asset_)) playing = {*index, query.seconds};
  const PreparedSearch prepared = prepare_search(data, query, playing);
  if (const std::optional<kernels::Found> jump = find_jump(data, prepared)) {
    const Moment moment = moment_of(data, jump->frame);
    return Match{asset_.clip(moment.clip), moment.seconds, cost_of(*jump), true};
  }
  if (!prepared.playing) return std::nullopt;
  return Match{query.clip, query.seconds, cost_of(*prepared.playing), false};
}

}  // namespace tendon
