#include "compile/detail.hpp"

#include <algorithm>
#include <list>
#include <map>

#include "blob/format.hpp"
#include "body/names.hpp"
#include "scene/transform.hpp"

namespace tendon::importers {
namespace {

constexpr int kNoTwin = -1;

std::vector<int> twins_by_name(std::span<const SceneJoint> joints) {
  std::pmr::memory_resource* memory = std::pmr::get_default_resource();
  // The first joint of each name under each parent, and under any.
  std::map<std::pair<std::pmr::string, std::optional<int>>, int> first;
  for (int joint = 0; joint < std::ssize(joints); ++joint) {
    for (const std::optional<int> parent : {std::optional{joints[joint].parent}, {}})
      first.try_emplace({lowered(joints[joint].name, memory), parent}, joint);
  }
  std::vector<int> twins(joints.size(), kNoTwin);
  for (int joint = 0; joint < std::ssize(joints); ++joint) {
    const int parent = joints[joint].parent;
    const int other_parent = parent >= 0 && twins[parent] != kNoTwin ? twins[parent] : parent;
    const auto name = lowered(retarget::opposite_name(joints[joint].name, memory), memory);
    auto match = first.find({name, other_parent});
    if (match == first.end()) match = first.find({name, std::nullopt});
    if (match == first.end()) continue;
    const int twin = match->second;
    if (twin == joint || twins[joint] != kNoTwin || twins[twin] != kNoTwin) continue;
    twins[joint] = twin;
    twins[twin] = joint;
  }
  return twins;
}

// Twins hang from one joint, or from twins, and reach equally far.
std::vector<int> twins_by_shape(std::span<const SceneJoint> joints, std::span<const int> order) {
  constexpr double kLikeness = 0.99;  // Rigs are mirrored by a tool, and so match closely.
  const auto importance = importance_of(joints);
  std::vector<int> twins(joints.size(), kNoTwin);
  std::map<int, int> last_single_below;
  for (const int joint : order) {
    const int parent = joints[joint].parent;
    const int other_parent = parent >= 0 && twins[parent] != kNoTwin ? twins[parent] : parent;
    const auto other = last_single_below.find(other_parent);
    if (other != last_single_below.end() &&
        importance[joint].second > kLikeness * importance[other->second].second) {
      twins[joint] = other->second;
      twins[other->second] = joint;
      last_single_below.erase(other);
    } else {
      last_single_below[parent] = joint;
    }
  }
  return twins;
}

/// Fills one level after another from the joints that are left, most important first.
class Levels {
 public:
  Levels(std::span<const SceneJoint> joints, std::span<const int> order, std::vector<int> twins)
      : joints_{joints},
        twins_{std::move(twins)},
        ranks_(joints.size()),
        is_taken_(joints.size()),
        left_{order.begin(), order.end()} {
    for (std::size_t rank = 0; rank < order.size(); ++rank) ranks_[order[rank]] = rank;
  }

  std::vector<int> fill_all() {
    std::vector<int> order;
    while (order.size() < joints_.size()) {
      level_.clear();
      take_what_fits();
      if (has_room()) make_room_for_a_pair();
      // Nothing but twins is left to choose from, and an odd number of places.
      while (has_room()) take(*std::ranges::find_if(left_, [&](int j) { return !is_taken_[j]; }));
      std::ranges::sort(level_, {}, [&](int joint) { return ranks_[joint]; });
      order.insert(order.end(), level_.begin(), level_.end());
      while (!left_.empty() && is_taken_[left_.front()]) left_.pop_front();
    }
    return order;
  }

 private:
  [[nodiscard]] bool has_room() const {
    return level_.size() < format::kLanes && taken_ < joints_.size();
  }

  void take(int joint) {
    level_.push_back(joint);
    is_taken_[joint] = true;
    ++taken_;
  }

  void put_back(std::size_t place) {
    is_taken_[level_[place]] = false;
    --taken_;
    level_.erase(level_.begin() + static_cast<std::ptrdiff_t>(place));
  }

  /// Takes the joint with its twin and their ancestors, if there is room for all of them.
  bool take_with_kin(int joint) {
    if (joint < 0 || is_taken_[joint]) return true;
    if (!has_room()) return false;
    take(joint);
    return take_with_kin(joints_[joint].parent) && take_with_kin(twins_[joint]);
  }

  void take_what_fits() {
    constexpr std::size_t kFurthestLook = 256;  // Keeps a huge skeleton from taking quadratic time.
    std::size_t looked = 0;
    for (auto next = left_.begin(); next != left_.end() && has_room() && looked < kFurthestLook;
         ++next, ++looked) {
      const std::size_t before = level_.size();
      if (take_with_kin(*next)) continue;
      while (level_.size() > before) put_back(level_.size() - 1);
    }
  }

  // The least important joint that has no twin, and that nothing in the level hangs from, waits.
  void make_room_for_a_pair() {
    for (std::size_t place = level_.size(); place-- > 0;) {
      const int joint = level_[place];
      const auto is_child = [&](int other) { return joints_[other].parent == joint; };
      if (twins_[joint] != kNoTwin || std::ranges::any_of(level_, is_child)) continue;
      put_back(place);
      const auto waiting = std::ranges::find(left_, joint);
      const auto after = left_.erase(waiting);
      take_what_fits();
      left_.insert(after, joint);
      return;
    }
  }

  std::span<const SceneJoint> joints_;
  std::vector<int> twins_;
  std::vector<std::size_t> ranks_;
  std::vector<bool> is_taken_;
  std::size_t taken_ = 0;
  std::list<int> left_;  // Some of these may be taken too.
  std::vector<int> level_;
};

}  // namespace

std::vector<std::pair<int, double>> importance_of(std::span<const SceneJoint> joints) {
  const std::vector<glm::dmat4> model = model_pose(joints, rest_pose(joints));
  std::vector<std::pair<int, double>> importance;
  importance.reserve(joints.size());
  for (const SceneJoint& joint : joints) importance.emplace_back(joint.priority, 0);
  std::vector<double> reach(joints.size());
  for (int joint = static_cast<int>(joints.size()) - 1; joint >= 0; --joint) {
    const int parent = joints[joint].parent;
    const double length = parent < 0 ? 0 : glm::distance(model[joint][3], model[parent][3]);
    auto& [priority, distance] = importance[joint];
    // A leaf has no bones below it, but it likely has flesh in proportion to its own.
    distance = std::max(distance, reach[joint] + length / 2);
    if (parent < 0) continue;
    reach[parent] = std::max(reach[parent], reach[joint] + length);
    importance[parent] = {std::max(importance[parent].first, priority),
                          std::max(importance[parent].second, distance)};
  }
  return importance;
}

std::vector<int> keep_twins_together(std::span<const SceneJoint> joints,
                                     std::span<const int> order) {
  std::vector<int> twins = twins_by_name(joints);
  if (std::ranges::count(twins, kNoTwin) == std::ssize(twins))
    twins = twins_by_shape(joints, order);
  for (std::size_t joint = 0; joint < joints.size(); ++joint) {
    if (twins[joint] != kNoTwin && joints[twins[joint]].priority != joints[joint].priority)
      twins[joint] = kNoTwin;
  }
  return Levels{joints, order, std::move(twins)}.fill_all();
}

}  // namespace tendon::importers
