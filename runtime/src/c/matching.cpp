#include "c/checks.hpp"

namespace tendon::c {
namespace {

static_assert(TENDON_MAX_PATH_POINTS == kMaxPathPoints);

std::optional<MotionDatabase> database_of(const TendonAsset* asset) {
  if (!has_skeleton(asset)) return std::nullopt;
  std::optional<MotionDatabase> database = MotionDatabase::of(asset->value);
  accept(database.has_value(),
         "the asset has no motion database: import it with --motion-matching");
  return database;
}

}  // namespace

extern "C" {

TendonDatabaseInfo tendon_database_info(const TendonAsset* asset) {
  const std::optional<MotionDatabase> database = database_of(asset);
  if (!database) return {};
  const glm::vec3 forward = database->forward();
  return {database->frame_count(),
          database->path_seconds().data(),
          database->path_seconds().size(),
          {forward.x, forward.y, forward.z},
          database->top_speed()};
}

uint32_t tendon_find_tag(const TendonAsset* asset, const char* name) {
  const std::optional<MotionDatabase> database = database_of(asset);
  return database && are_given(name) ? database->find_tag(name).value_or(0) : 0;
}

TendonMatch tendon_search(const TendonAsset* asset, const TendonMatchQuery* query) {
  const std::optional<MotionDatabase> database = database_of(asset);
  if (!database || !are_given(query)) return {};
  const std::optional<Match> match = database->search(
      {std::bit_cast<decltype(MatchQuery::path)>(query->path), to_clip(query->clip), query->seconds,
       std::bit_cast<MatchFilter>(query->filter)});
  if (!match) return {};
  return {to_c(match->clip), match->seconds, match->cost, match->is_jump};
}

TendonSteering tendon_steering() {
  const Steering defaults;
  return {{},
          {},
          false,
          {},
          defaults.most_distance,
          defaults.response_seconds,
          std::bit_cast<TendonMatchFilter>(defaults.filter)};
}

TendonMatcher* tendon_matcher_create(const TendonAsset* asset, const TendonAllocator* allocator) {
  const std::optional<MotionDatabase> database = database_of(asset);
  if (!database) return nullptr;
  return create<TendonMatcher>(allocator, [&](Memory* memory) {
    return MadeFor<MotionMatcher, Asset>{MotionMatcher{*database, memory}, asset->value};
  });
}

void tendon_matcher_destroy(TendonMatcher* matcher) { destroy(matcher); }

bool tendon_matcher_copy(const TendonMatcher* from, TendonMatcher* to) {
  if (!are_given(from, to) || !is_same_blob(from->value.origin, to->value.origin)) return false;
  to->value = from->value;
  return true;
}

bool tendon_matcher_steer(TendonMatcher* matcher, const TendonSteering* steering,
                          const TendonTransform* placement) {
  return are_given(matcher, steering, placement) && is_accepted([&] {
           matcher->value.object.steer(to_steering(*steering),
                                       std::bit_cast<Transform>(*placement));
         });
}

TendonRootMotion tendon_matcher_advance(TendonMatcher* matcher, float seconds,
                                        TendonScratch* scratch, TendonEventCallback on_event,
                                        void* context) {
  if (!are_given(matcher) || !fits(scratch, key_of(matcher->value.origin.skeleton()))) return {};
  const EventCallback callback{on_event, context};
  return std::bit_cast<TendonRootMotion>(
      matcher->value.object.advance(seconds, scratch->value, callback.handler()));
}

bool tendon_matcher_sample(const TendonMatcher* matcher, TendonPose* pose) {
  if (!are_given(matcher) || !fits(pose, key_of(matcher->value.origin.skeleton()))) return false;
  sample(matcher->value.object, pose->value);
  return true;
}

TendonMatchStatus tendon_matcher_status(const TendonMatcher* matcher) {
  return are_given(matcher) ? to_c(matcher->value.object.status()) : TendonMatchStatus{};
}

}  // extern "C"
}  // namespace tendon::c
