// Motion matching: the search beside the usual scalar one, and how well a character is steered.

#include <algorithm>
#include <numeric>
#include <utility>

#include "core/access.hpp"
#include "course.hpp"
#include "matching/query.hpp"
#include "play/root_motion.hpp"
#include "subject.hpp"

namespace tendon::bench {
namespace {

MotionDatabase database_of(const Subject& subject) {
  return MotionDatabase::of(subject.asset).value();
}

/// Features as floats in the order of time, with boxes around each 16 and each 64 frames.
class BoxSearch {
 public:
  explicit BoxSearch(const format::MotionDatabase& database)
      : width_{std::size_t{2} * database.pair_count} {
    for (const format::MotionRange& range : database.ranges) {
      for (std::uint32_t i = 0; i < range.frame_count && range.is_tail == 0; ++i) {
        frames_.push_back(range.first_frame + i);
        for (std::size_t feature = 0; feature < width_; ++feature)
          features_.push_back(feature_of(database, frames_.back(), feature));
      }
    }
    small_ = boxes_around(kSmall);
    large_ = boxes_around(kLarge);
  }

  /// The least cost.
  [[nodiscard]] float search(const kernels::Search& wanted) const {
    Query query{.best = static_cast<float>(wanted.cost_to_beat)};
    std::ranges::copy(wanted.features, query.features.begin());
    for (std::size_t at = 0; at < frames_.size();) {
      if (at % kLarge == 0 && !may_beat(query, large_, at / kLarge)) {
        at += kLarge;
      } else if (at % kSmall == 0 && !may_beat(query, small_, at / kSmall)) {
        at += kSmall;
      } else {
        if (frames_[at] - wanted.first_ignored >= wanted.ignored_count) try_frame(query, at);
        ++at;
      }
    }
    return query.best;
  }

 private:
  static constexpr std::size_t kSmall = 16;
  static constexpr std::size_t kLarge = 64;

  struct Query {
    std::array<float, 2 * format::kMaxFeaturePairs> features{};
    float best = 0;
  };
  struct Boxes {
    std::vector<float> least;
    std::vector<float> most;
  };

  [[nodiscard]] Boxes boxes_around(std::size_t size) const {
    const std::size_t count = (frames_.size() + size - 1) / size * width_;
    Boxes boxes{std::vector<float>(count, 255), std::vector<float>(count, 0)};
    for (std::size_t at = 0; at < features_.size(); ++at) {
      const std::size_t index = at / width_ / size * width_ + at % width_;
      boxes.least[index] = std::min(boxes.least[index], features_[at]);
      boxes.most[index] = std::max(boxes.most[index], features_[at]);
    }
    return boxes;
  }

  [[nodiscard]] bool may_beat(const Query& query, const Boxes& boxes, std::size_t box) const {
    float cost = 0;
    for (std::size_t feature = 0; feature < width_ && cost < query.best; ++feature) {
      const float wanted = query.features[feature];
      const float miss = wanted - std::min(std::max(wanted, boxes.least[box * width_ + feature]),
                                           boxes.most[box * width_ + feature]);
      cost += miss * miss;
    }
    return cost < query.best;
  }

  void try_frame(Query& query, std::size_t at) const {
    float cost = 0;
    for (std::size_t feature = 0; feature < width_ && cost < query.best; ++feature) {
      const float miss = query.features[feature] - features_[at * width_ + feature];
      cost += miss * miss;
    }
    query.best = std::min(query.best, cost);
  }

  std::size_t width_;
  std::vector<std::uint32_t> frames_;
  std::vector<float> features_;
  Boxes small_, large_;
};

void match_search(benchmark::State& state, const Subject& subject) {
  const MotionDatabase database = database_of(subject);
  static const std::vector<MatchQuery> kQueries = queries_on_course(database);
  measure(state, kQueries.size(), [&] {
    for (const MatchQuery& query : kQueries) benchmark::DoNotOptimize(database.search(query));
  });
  state.counters["frames"] = static_cast<double>(database.frame_count());
}

// Its queries are normalised beforehand, which `match/search` does inside the timing.
void baseline_match_search(benchmark::State& state, const Subject& subject) {
  const format::MotionDatabase& data = data_of(database_of(subject));
  static const BoxSearch kBoxes{data};
  std::vector<kernels::Search> searches;
  for (const MatchQuery& query : queries_on_course(database_of(subject))) {
    const PreparedSearch prepared = prepare_search(
        data, query, Moment{index_of(query.clip, subject.asset).value(), query.seconds});
    const kernels::Search& search = searches.emplace_back(prepared.search);
    const std::optional<kernels::Found> found = kernels::search(data, search);
    if (search.pair_count != data.pair_count ||
        kBoxes.search(search) != static_cast<float>(found ? found->cost : search.cost_to_beat)) {
      return state.SkipWithError("the two searches disagree");
    }
  }
  measure(state, searches.size(), [&] {
    for (const kernels::Search& search : searches) benchmark::DoNotOptimize(kBoxes.search(search));
  });
}

void report_quality(benchmark::State& state, const MotionDatabase& database) {
  const std::span<const format::LockedFoot> feet = data_of(database).feet.span();
  const float metres = metres_per_unit(database);
  std::vector<double> distances;
  std::vector<double> slides;
  std::vector<std::optional<glm::vec3>> planted(feet.size());
  Course course{database};
  while (course.step()) {
    distances.push_back(glm::distance(course.placement.translation, course.wanted_position) *
                        metres);
    for (std::size_t foot = 0; foot < feet.size(); ++foot) {
      const std::optional<glm::vec3> before = std::exchange(planted[foot], std::nullopt);
      if (course.pose.channels()[feet[foot].contact] <= 0.5F) continue;
      const glm::vec3 sole =
          transform_point(to_matrix(course.placement),
                          model_from_joint(course.pose, feet[foot].sole).translation());
      planted[foot] = sole;
      if (!before) continue;
      const glm::vec2 slide = on_ground(sole - *before, course.pose.skeleton().up());
      slides.push_back(glm::length(slide) * metres * 100 / kTick);
    }
  }
  const auto mean = [](const std::vector<double>& values) {
    return std::accumulate(values.begin(), values.end(), 0.0) / static_cast<double>(values.size());
  };
  const auto frames = static_cast<double>(distances.size());
  state.counters["distance_mean_m"] = mean(distances);
  state.counters["distance_most_m"] = std::ranges::max(distances);
  state.counters["jumps_a_second"] = course.matcher.status().jump_count / (frames * kTick);
  if (slides.empty()) return;
  std::ranges::sort(slides);
  state.counters["slide_median_cm_s"] = slides[slides.size() / 2];
  state.counters["slide_mean_cm_s"] = mean(slides);
  state.counters["feet_planted"] = static_cast<double>(slides.size()) / frames;
}

// An item is one frame: steering, advancing with its share of the searches, and sampling.
void match_course(benchmark::State& state, const Subject& subject) {
  std::int64_t frames = 0;
  while (state.KeepRunning()) {
    for (Course course{database_of(subject)}; course.step();) ++frames;
  }
  state.SetItemsProcessed(frames);
  report_quality(state, database_of(subject));
}

}  // namespace

void add_matching_benchmarks(const Subject& subject) {
  if (!MotionDatabase::of(subject.asset)) return;
  add("match/search", subject, match_search);
  add("match/course", subject, match_course);
  add("baseline/match/search", subject, baseline_match_search);
}

}  // namespace tendon::bench
