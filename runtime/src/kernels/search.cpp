// Lanes are the 16 children of a node, or at the bottom 16 frames. Each has two features side by
// side, as bytes, which one instruction squares and adds.
//
// A child's box gives the least that any frame in it can cost. Children are visited from the
// cheapest up, until the next cannot beat the best frame so far.

#include "kernels/search.hpp"

#include "kernels/targets.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "kernels/search.cpp"
#include <hwy/foreach_target.h>

#include "kernels/simd-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace tendon::kernels::HWY_NAMESPACE {
namespace {

using format::FeaturePair;

constexpr hn::Repartition<std::int16_t, FloatTag> kShorts;
using Shorts = hn::Vec<decltype(kShorts)>;
constexpr std::size_t kVectors = kLanes / kWidth;

/// For each of 16 lanes, its cost above four bits that hold its number. So no two are equal.
using Keys = std::array<std::int32_t, kLanes>;
constexpr int kLaneBits = 4;
constexpr std::int32_t kNoKey = std::numeric_limits<std::int32_t>::max();

constexpr std::int32_t own_number(int lane) { return lane; }

HWY_INLINE Shorts load_pairs(const FeaturePair& pair, std::size_t lane) {
  return hn::PromoteTo(kShorts,
                       hn::LoadU(hn::Rebind<std::uint8_t, decltype(kShorts)>{}, &pair[2 * lane]));
}

/// `difference(pair, lane, wanted)` says how far a vector of lanes is from the query's two values.
template <class Difference>
HWY_INLINE void measure(const Search& query, const Difference& difference, Keys& keys) {
  std::array<Ints, kVectors> sums;
  sums.fill(hn::Zero(kInts));
  std::array<Ints, kVectors> other_sums = sums;
  for (std::size_t pair = 0; pair < query.pair_count; ++pair) {
    std::int32_t both = 0;
    std::memcpy(&both, &query.features[2 * pair], sizeof both);
    const Shorts wanted = hn::BitCast(kShorts, hn::Set(kInts, both));
    for (std::size_t i = 0; i < kVectors; ++i) {
      const Shorts miss = difference(pair, i * kWidth, wanted);
      sums[i] = hn::ReorderWidenMulAccumulate(kInts, miss, miss, sums[i], other_sums[i]);
    }
  }
  for (std::size_t i = 0; i < kVectors; ++i) {
    const Ints lanes = pattern<own_number>() + hn::Set(kInts, static_cast<int>(i * kWidth));
    const Ints costs = hn::RearrangeToOddPlusEven(sums[i], other_sums[i]);
    hn::StoreU(hn::ShiftLeft<kLaneBits>(costs) + lanes, kInts, &keys[i * kWidth]);
  }
}

HWY_INLINE std::int32_t least_above(const Keys& keys, std::int32_t floor) {
  Ints least = hn::Set(kInts, kNoKey);
  for (std::size_t lane = 0; lane < kLanes; lane += kWidth) {
    const Ints some = hn::LoadU(kInts, &keys[lane]);
    least = hn::IfThenElse(some > hn::Set(kInts, floor), hn::Min(some, least), least);
  }
  return hn::GetLane(hn::MinOfLanes(kInts, least));
}

class Searcher {
 public:
  Searcher(const format::MotionDatabase& database, const Search& query)
      : database_{database},
        query_{query},
        tree_{database.frame_of_slots.count},
        best_{query.cost_to_beat, 0} {}

  Found run() {
    visit_node(tree_.top, 0);
    return best_;
  }

 private:
  /// Calls `visit(lane, cost)` from the cheapest lane up, while one could still be the best.
  template <class Visit>
  HWY_INLINE void in_order(const Keys& keys, const Visit& visit) const {
    for (std::int32_t key = least_above(keys, -1); key != kNoKey && key >> kLaneBits <= best_.cost;
         key = least_above(keys, key)) {
      visit(key % kLanes, key >> kLaneBits);
    }
  }

  void visit_node(std::size_t level, std::size_t index) {
    const std::size_t node = tree_.first_nodes[level] + index;
    const FeaturePair* boxes = &database_.boxes[2 * node * database_.pair_count];
    const auto outside_box = [boxes](std::size_t pair, std::size_t lane,
                                     Shorts wanted) TENDON_LAMBDA {
      const Shorts nearest = hn::Min(hn::Max(wanted, load_pairs(boxes[2 * pair], lane)),
                                     load_pairs(boxes[2 * pair + 1], lane));
      return nearest - wanted;
    };
    Keys keys;
    measure(query_, outside_box, keys);
    const format::NodeTags& tags = database_.nodes[node];
    in_order(keys, [&](std::size_t lane, std::int32_t /*cost*/) TENDON_LAMBDA {
      const std::size_t child = index * kLanes + lane;
      if (child >= tree_.counts[level - 1] ||
          (tags.any[lane] & query_.required) != query_.required ||
          (tags.all[lane] & query_.excluded) != 0) {
        return;
      }
      level > 1 ? visit_node(level - 1, child) : visit_frames(child);
    });
  }

  HWY_INLINE void visit_frames(std::size_t block) {
    const FeaturePair* features = &database_.features[block * database_.pair_count];
    const auto from_frame = [features](std::size_t pair, std::size_t lane, Shorts wanted)
                                TENDON_LAMBDA { return load_pairs(features[pair], lane) - wanted; };
    Keys keys;
    measure(query_, from_frame, keys);
    in_order(keys, [&](std::size_t lane, std::int32_t cost) TENDON_LAMBDA {
      const std::size_t slot = block * kLanes + lane;
      if (slot < database_.frame_of_slots.count) consider({cost, database_.frame_of_slots[slot]});
    });
  }

  void consider(const Found& found) {
    if (!(found < best_) || found.frame - query_.first_ignored < query_.ignored_count) return;
    const bool has_filter = (query_.required | query_.excluded) != 0;
    if (!has_filter || query_.allows(range_of_frame(database_, found.frame).tags)) best_ = found;
  }

  const format::MotionDatabase& database_;
  const Search& query_;
  format::MotionTree tree_;
  Found best_;
};

}  // namespace

Found search_tree(const format::MotionDatabase& database, const Search& query) {
  return Searcher{database, query}.run();
}

}  // namespace tendon::kernels::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace tendon::kernels {

HWY_EXPORT(search_tree);

std::optional<Found> search(const format::MotionDatabase& database, const Search& query) {
  const Found best = HWY_DYNAMIC_DISPATCH(search_tree)(database, query);
  return best.cost < query.cost_to_beat ? std::optional{best} : std::nullopt;
}

}  // namespace tendon::kernels
#endif
