// Whether the figure is a four-legged animal and, if so, which joints are its parts. Animals are
// often rigged with a person's names, so the shape finds the legs, and names only tell the head
// from the tail.

#include <algorithm>

#include "base/axes.hpp"
#include "body/by_name.hpp"
#include "body/limbs.hpp"
#include "body/posture.hpp"
#include "body/questions.hpp"

namespace tendon::importers::retargeting {
namespace {

class AnimalFinder {
 public:
  AnimalFinder(const Sources& sources, const Figure& figure, const ModelPose& pose)
      : sources_{sources},
        figure_{figure},
        skeleton_{figure.rig->skeleton()},
        pose_{pose},
        tree_{*figure.rig, pose, sources.is_skinned,
              find_lowest_skin(sources.scene, *figure.rig, pose)} {}

  std::optional<Figure> find() && {
    figure_.legs.clear();
    figure_.arms.clear();
    figure_.skin_spine.clear();
    figure_.head = named_head();
    if (!take_stated_legs() && !find_legs()) return std::nullopt;
    if (!find_spine()) return std::nullopt;
    find_neck();
    find_tail();
    for (const JointId sole : stated(FigurePart::kSoles)) {
      for (Leg& leg : figure_.legs) {
        if (is_at_or_below(skeleton_, sole, leg.foot)) leg.sole = sole;
      }
    }
    figure_.kind = FigureKind::kQuadruped;
    return std::move(figure_);
  }

 private:
  [[nodiscard]] Chain stated(FigurePart part) const {
    return sources_.stated_chain(*figure_.rig, part);
  }

  [[nodiscard]] JointId first_named(std::string_view word) const {
    for (JointId joint = 0; joint < skeleton_.joint_count(); ++joint) {
      if (tree_.is_bone(joint) && is_named(skeleton_, joint, word)) return joint;
    }
    return kNoJoint;
  }

  [[nodiscard]] JointId named_head() const {
    const Chain head = stated(FigurePart::kHead);
    return head.empty() ? first_named("head") : head[0];
  }

  bool take_stated_legs() {
    std::vector<Leg> legs;
    for (const FigurePart part : {FigurePart::kLeftLeg, FigurePart::kRightLeg, FigurePart::kLeftArm,
                                  FigurePart::kRightArm}) {
      const Chain chain = stated(part);
      if (chain.size() < 2) return false;
      legs.push_back({static_cast<Side>(legs.size() % 2), legs.size() >= 2,
                      Chain{chain.begin(), chain.end() - 1}, chain.back(), chain.back()});
    }
    figure_.legs = std::move(legs);
    figure_.basis.parts = {Evidence::kDescription};
    return true;
  }

  [[nodiscard]] glm::dvec3 middle(const LimbPair& pair) const {
    return (pose_.at(pair[0][0]) + pose_.at(pair[1][0])) / 2.0;
  }

  /// From the first limb's side to the second's, summed over their joints.
  [[nodiscard]] glm::dvec3 across(const LimbPair& pair) const {
    glm::dvec3 sum{0};
    for (std::size_t i = 0; i < std::min(pair[0].size(), pair[1].size()); ++i)
      sum += pose_.at(pair[1][i]) - pose_.at(pair[0][i]);
    return sum;
  }

  /// A direction that points more towards the head than towards the tail, if anything tells.
  [[nodiscard]] std::optional<glm::dvec3> headward(const std::array<LimbPair, 2>& pairs) const {
    const glm::dvec3 centre = (middle(pairs[0]) + middle(pairs[1])) / 2.0;
    if (figure_.head != kNoJoint) return pose_.at(figure_.head) - centre;
    if (const JointId tail = first_named("tail"); tail != kNoJoint) return centre - pose_.at(tail);
    const Side side = side_of_name(unqualified(skeleton_.joint_name(pairs[0][1][0])));
    if (side == kMiddle) return std::nullopt;
    return glm::cross(across(pairs[0]), figure_.up()) * (side == kLeft ? 1.0 : -1.0);
  }

  bool find_legs() {
    std::optional<std::array<LimbPair, 2>> pairs = tree_.find_four_legs();
    if (!pairs) return false;
    auto& [hind, fore] = *pairs;
    const std::optional<glm::dvec3> ahead = headward(*pairs);
    figure_.basis.parts = {Evidence::kShape, !ahead};
    const glm::dvec3 usual = glm::cross(kLeftward, figure_.up());
    if (glm::dot(middle(fore) - middle(hind), ahead.value_or(usual)) < 0) std::swap(hind, fore);
    const glm::dvec3 left = glm::cross(figure_.up(), middle(fore) - middle(hind));
    for (LimbPair& pair : *pairs) {
      if (glm::dot(across(pair), left) > 0) std::swap(pair[kLeft], pair[kRight]);
      const std::size_t top = count_girdle_bones(pair);
      for (const Side side : {kLeft, kRight}) {
        Chain limb{pair[side].begin() + static_cast<std::ptrdiff_t>(top), pair[side].end()};
        figure_.legs.push_back({side, &pair == &fore, std::move(limb)});
      }
    }
    for (Leg& leg : figure_.legs) {
      if (!take_detached_foot(leg)) split_off_foot(leg);
    }
    return true;
  }

  /// Clavicles and pelvic bones lead out to the leg, and are no part of it. A shoulder blade that
  /// leads down is.
  [[nodiscard]] std::size_t count_girdle_bones(const LimbPair& pair) const {
    // Of the limb's length. Clavicles drop by up to 0.06 of it, and shoulder blades by 0.2 or more.
    constexpr double kLeastDrop = 0.12;
    const glm::dvec3 sideways = unit_or(across(pair), {});
    std::size_t count = 0;
    for (; count + 2 < std::min(pair[0].size(), pair[1].size()); ++count) {
      const auto bone = [&](const Chain& limb) {
        return pose_.at(limb[count + 1]) - pose_.at(limb[count]);
      };
      const double drop = -glm::dot(bone(pair[0]) + bone(pair[1]), figure_.up()) / 2;
      const double outward = glm::dot(bone(pair[1]) - bone(pair[0]), sideways) / 2;
      if (drop > std::max(outward, kLeastDrop * tree_.reach(pair[0][0]))) break;
    }
    return count;
  }

  /// A rig that was exported with its IK has feet that hang from controls. Such a foot lies at the
  /// end of the leg, or under it if no joint marks that end.
  bool take_detached_foot(Leg& leg) const {
    // In lengths of the leg's bones so far.
    constexpr double kAtEnd = 0.05;      // IK leaves the two together, but for rounding.
    constexpr double kShortest = 0.15;   // A last bone is at least this long,
    constexpr double kLongest = 2.5;     // and at most this: a husky's are 0.25 and 1.9.
    constexpr double kMostDegrees = 50;  // From straight down, which is 40 for a cat's lower leg.
    const JointId end = leg.bones.back();
    const double length = tree_.reach(leg.bones[0]);
    const bool is_marker = sources_.is_skinned.empty() || !sources_.is_skinned[end];
    JointId foot = kNoJoint;
    for (JointId joint = 0; joint < skeleton_.joint_count(); ++joint) {
      const glm::dvec3 bone = pose_.at(joint) - pose_.at(end);
      const double gap = glm::length(bone) / length;
      const bool is_under =
          gap > kShortest && gap < kLongest && degrees_between(bone, -figure_.up()) < kMostDegrees;
      if (!(is_marker && gap < kAtEnd) && !is_under) continue;
      const auto is_related = [&](const Leg& other) {
        return is_at_or_below(skeleton_, joint, other.bones[0]) ||
               is_at_or_below(skeleton_, other.bones[0], joint) || joint == other.foot;
      };
      if (!tree_.is_bone(joint) || std::ranges::any_of(figure_.legs, is_related) ||
          !has_twin(joint)) {
        continue;
      }
      if (foot == kNoJoint || pose_.distance(joint, end) < pose_.distance(foot, end)) foot = joint;
    }
    if (foot == kNoJoint) return false;
    if (pose_.distance(foot, end) < kAtEnd * length) leg.bones.pop_back();
    leg.foot = leg.sole = foot;
    return true;
  }

  /// Whether its name has a side, and another joint has the opposite name.
  [[nodiscard]] bool has_twin(JointId joint) const {
    const std::string_view name = skeleton_.joint_name(joint);
    const auto twin = skeleton_.find_joint(mirrored_name(name, pose_.memory()));
    return twin && *twin != joint;
  }

  void split_off_foot(Leg& leg) const {
    // Of the leg's length. Below a bear's, a cat's or a deer's ankle there is up to 0.17 of it, and
    // below a wolf's or a fox's hock 0.27.
    constexpr double kLongestFoot = 0.22;
    Chain& bones = leg.bones;
    const auto foot = std::find_if(bones.begin() + 1, bones.end(), [&](JointId joint) {
      return tree_.reach(joint) <= kLongestFoot * tree_.reach(bones[0]);
    });
    leg.foot = *foot;
    const bool has_toe = foot + 1 != bones.end() && !is_named(skeleton_, foot[1], "end");
    leg.sole = has_toe ? foot[1] : leg.foot;
    bones.erase(foot, bones.end());
  }

  bool find_spine() {
    Humanoid forks;
    for (const Leg& leg : figure_.legs)
      forks.joints[role_of(leg.side, leg.is_fore ? kUpperArm : kThigh)] = leg.bones[0];
    find_trunk(skeleton_, forks);
    figure_.hips = forks.joints[kHips];
    if (figure_.hips == kNoJoint) return false;
    figure_.spine = stated(FigurePart::kSpine);
    if (!figure_.spine.empty()) return true;
    // Some rigs start in the middle of the back, and run from there to both ends.
    const JointId rump =
        common_ancestor(skeleton_, figure_.legs[kLeft].bones[0], figure_.legs[kRight].bones[0]);
    const JointId chest = forks.joints[kChest];
    Chain& spine = figure_.spine;
    if (!is_at_or_below(skeleton_, chest, rump)) spine = chain_below(skeleton_, figure_.hips, rump);
    std::ranges::reverse(spine);
    const JointId top = figure_.legs[0].bones[0];
    const bool is_in_trunk = tree_.height(figure_.hips) > tree_.height(top) - tree_.reach(top) / 2;
    const Chain forwards = chain_below(skeleton_, figure_.hips, chest);
    if (is_in_trunk || (spine.empty() && forwards.empty())) spine.push_back(figure_.hips);
    spine.insert(spine.end(), forwards.begin(), forwards.end());
    return true;
  }

  /// The longest chain that leaves the spine, holds no leg, and reaches beyond that end of the
  /// trunk.
  [[nodiscard]] Chain chain_beyond(bool fore) const {
    const glm::dvec3 end = figure_.girdle(pose_, fore);
    const glm::dvec3 outward = end - figure_.girdle(pose_, !fore);
    const auto holds_leg = [&](JointId joint) {
      return std::ranges::any_of(figure_.legs, [&](const Leg& leg) {
        return is_at_or_below(skeleton_, leg.bones[0], joint) || joint == leg.foot;
      });
    };
    Chain best;
    for (JointId joint = figure_.hips + 1; joint < skeleton_.joint_count(); ++joint) {
      const JointId parent = parent_of(skeleton_, joint);
      if (!tree_.is_bone(joint) || !is_at_or_below(skeleton_, parent, figure_.hips) ||
          !holds_leg(parent) || holds_leg(joint) || has_twin(joint)) {
        continue;
      }
      const Chain chain = tree_.longest_chain(joint);
      if (glm::dot(pose_.at(chain.back()) - end, outward) > 0 &&
          (best.empty() || tree_.reach(joint) > tree_.reach(best[0]))) {
        best = chain;
      }
    }
    return best;
  }

  void find_neck() {
    if (figure_.head == kNoJoint) {
      // The head is where the chain branches into ears and jaw, or else its last bone.
      const Chain chain = chain_beyond(true);
      for (std::size_t i = 0; i < chain.size() && (i == 0 || i + 1 < chain.size()); ++i) {
        figure_.head = chain[i];
        if (children_of(skeleton_, chain[i]).size() > 1) break;
      }
    }
    figure_.neck = stated(FigurePart::kNeck);
    if (!figure_.neck.empty() || figure_.head == kNoJoint) return;
    const JointId base = common_ancestor(skeleton_, figure_.spine.back(), figure_.head);
    figure_.neck = chain_below(skeleton_, base, figure_.head);
    if (!figure_.neck.empty()) figure_.neck.pop_back();
  }

  void find_tail() {
    figure_.tail = stated(FigurePart::kTail);
    if (figure_.tail.empty()) figure_.tail = chain_beyond(false);
  }

  const Sources& sources_;
  Figure figure_;
  const Skeleton& skeleton_;
  const ModelPose& pose_;
  BoneTree tree_;
};

// A person who crawls has an animal's shape. Without a skin that shows how it was built, it is
// known by standing upright at some time, or by its fingers.
bool is_plainly_person(const Sources& sources, const Figure& figure) {
  // A horse that rears stays further than this from upright.
  constexpr double kUprightDegrees = 30;
  if (figure.kind != FigureKind::kBiped) return false;
  if (figure.basis.parts.evidence == Evidence::kFormat) return true;
  const auto stands_upright = [&](const ModelPose& pose) {
    const Posture posture{pose, figure.roles};
    return posture.stands() && degrees_between(posture.trunk(), figure.up()) < kUprightDegrees;
  };
  if (stands_upright(in_model_space(figure.reference))) return true;
  if (figure.basis.reference.evidence != Evidence::kRestPose) return false;
  return std::ranges::any_of(sources.samples, stands_upright, &SampledPose::model);
}

bool has_fingers(const Humanoid& roles) {
  return roles.has_both(kThumb + 1) && roles.has_both(kIndex + 2);
}

}  // namespace

void find_quadruped_parts(const Sources& sources, Figure& figure) {
  // A galloping animal has its legs under it a third of the time.
  constexpr std::size_t kTries = 12;
  const std::optional<FigureKind> stated = sources.stated.kind;
  if (stated ? stated != FigureKind::kQuadruped : is_plainly_person(sources, figure)) return;
  const auto find_in = [&](const ModelPose& pose) {
    return AnimalFinder{sources, figure, pose}.find();
  };
  std::optional<Figure> animal;
  const bool is_saved_frame = figure.basis.reference.evidence == Evidence::kRestPose;
  const std::span<const SampledPose> samples = sources.samples;
  // In the average of a gait, all legs hang straight down.
  if (is_saved_frame && !samples.empty())
    animal = find_in(in_model_space(average_pose(samples, kNoJoint)));
  if (!animal) animal = find_in(in_model_space(figure.reference));
  for (std::size_t i = 0; i < kTries && !animal && is_saved_frame && !samples.empty(); ++i)
    animal = find_in(samples[i * samples.size() / kTries].model);
  if (!animal) return;
  const bool may_crawl =
      !stated && is_saved_frame && figure.kind == FigureKind::kBiped && animal->tail.empty();
  if (may_crawl && has_fingers(figure.roles)) {
    figure.basis.kind.is_weak = true;
    return;
  }
  figure = *std::move(animal);
  figure.basis.kind = {Evidence::kShape, may_crawl};
}

}  // namespace tendon::importers::retargeting
