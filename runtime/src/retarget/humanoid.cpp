#include "retarget/humanoid.hpp"

#include <algorithm>
#include <span>

namespace tendon::retarget {
namespace {

/// What rigs call a bone, best first. The last words of a list also mean other bones: Mixamo's Leg
/// is a shin and its Shoulder a clavicle, while other rigs' are a thigh and an upper arm.
using Words = std::array<std::string_view, 8>;

constexpr std::array<Words, kThumb> kLimbWords{{
    {"upleg", "upperleg", "legupper", "thigh", "femur", "hip", "leg"},
    {"lowleg", "lowerleg", "leglower", "calf", "shin", "tibia", "knee", "leg"},
    {"ankle", "foot", "leg"},
    {"toebase", "ball", "toe", "toes", "foot", "leg"},
    {"clavicle", "collar", "shoulder"},
    {"upperarm", "uparm", "armupper", "humerus", "arm", "shldr", "shoulder"},
    {"forearm", "lowerarm", "lowarm", "armlower", "radius", "elbow", "arm"},
    {"hand", "wrist", "arm"},
}};
constexpr std::array<Words, 5> kFingerWords{{
    {"thumb", "handthumb"},
    {"index", "handindex", "indexfinger"},
    {"middle", "handmiddle", "middlefinger", "mid"},
    {"ring", "handring", "ringfinger"},
    {"pinky", "handpinky", "pinkyfinger", "little", "littlefinger"},
}};
constexpr Words kHipsWords{"hips", "pelvis", "hip"};
constexpr Words kHeadWords{"head"};

constexpr Words kFillerWords{"joint", "jnt",      "bone",         "bind",
                             "bend",  "proximal", "intermediate", "distal"};
constexpr Words kHelperWords{"ik", "fk", "mch", "org", "ctrl", "twist", "roll", "pole"};

bool contains(const Words& words, std::string_view word) {
  return !word.empty() && std::ranges::count(words, word) > 0;
}

// The tables' own copy of the word, or nothing.
std::string_view known(std::string_view word) {
  for (const std::span<const Words> table :
       {std::span<const Words>{kLimbWords}, {kFingerWords}, {&kHipsWords, 1}, {&kHeadWords, 1}}) {
    for (const Words& words : table) {
      if (contains(words, word)) return *std::ranges::find(words, word);
    }
  }
  return {};
}

struct Label {
  Side side = kMiddle;
  std::string_view word{};
};

// A side may be run together with the word, as in lfemur.
Label label_of_letters(std::string_view letters, Side side) {
  if (!known(letters).empty() || side != kMiddle) return {side, known(letters)};
  for (const std::string_view prefix : {"left", "right", "l", "r"}) {
    if (letters.starts_with(prefix) && !known(letters.substr(prefix.size())).empty()) {
      return {side_of_word(prefix), known(letters.substr(prefix.size()))};
    }
  }
  return {};
}

// The longest run of words at the end that means something, so that any prefix is ignored.
Label label_of(std::string_view name, Memory memory) {
  const Side side = side_of_name(name);
  std::pmr::string letters{memory};
  std::pmr::vector<std::size_t> starts{memory};
  std::size_t digit = kFingerWords.size();
  while (!name.empty()) {
    const std::pmr::string word = lowered(take_word(name), memory);
    if (contains(kHelperWords, word)) return {};
    if (word.empty() || side_of_word(word) != kMiddle || contains(kFillerWords, word)) continue;
    if (word[0] >= '0' && word[0] <= '9') {
      digit = word[0] - '0';
    } else {
      starts.push_back(letters.size());
      letters += word;
    }
  }
  for (const std::size_t start : starts) {
    const Label label = label_of_letters(std::string_view{letters}.substr(start), side);
    if (!label.word.empty()) return label;
  }
  // Biped numbers the fingers from the thumb: Finger0, Finger01, Finger1.
  if (letters.ends_with("finger") && digit < kFingerWords.size()) {
    return {side, kFingerWords[digit][0]};
  }
  return {};
}

bool is_named(const Skeleton& skeleton, JointId joint, std::string_view part) {
  const std::string_view name = unqualified(skeleton.joint_name(joint));
  const auto same = [](char letter, char small) { return (letter | 0x20) == small; };
  return std::search(name.begin(), name.end(), part.begin(), part.end(), same) != name.end();
}

// Rigify numbers the neck and the head as more of the spine.
JointId end_of_spine(const Skeleton& skeleton, JointId chest) {
  JointId end = chest;
  for (JointId joint = chest; joint < skeleton.joint_count(); ++joint) {
    if (skeleton.parent(joint) == end && is_named(skeleton, joint, "spine")) end = joint;
  }
  return end == chest ? kNoJoint : end;
}

class Finder {
 public:
  Finder(const Skeleton& skeleton, Memory memory)
      : skeleton_{skeleton}, labels_{memory}, below_(skeleton.joint_count(), false, memory) {
    for (JointId joint = 0; joint < skeleton.joint_count(); ++joint) {
      labels_.push_back(label_of(unqualified(skeleton.joint_name(joint)), memory));
    }
  }

  /// The highest joint with the best of the words that is below `top`, if that is a joint.
  JointId find(const Words& words, Side side, JointId top = kNoJoint) {
    JointId best = kNoJoint;
    auto best_word = words.end();
    for (JointId joint = 0; joint < labels_.size(); ++joint) {
      const JointId parent = parent_of(skeleton_, joint);
      below_[joint] = parent == top || (parent != kNoJoint && below_[parent]);
      if (!below_[joint] || labels_[joint].side != side || labels_[joint].word.empty()) continue;
      const auto word = std::ranges::find(words, labels_[joint].word);
      if (word >= best_word) continue;
      best = joint;
      best_word = word;
    }
    return best;
  }

  void find_side(Side side, std::span<JointId> joints) {
    find_limb(side, kThigh, kToe, joints);
    const JointId wrist = find_limb(side, kUpperArm, kHand, joints);
    const JointId clavicle = find(kLimbWords[kClavicle], side);
    if (clavicle != joints[kUpperArm] &&
        common_ancestor(skeleton_, clavicle, joints[kUpperArm]) == clavicle) {
      joints[kClavicle] = clavicle;
    }
    for (std::size_t bone = kThumb; bone < kBones && wrist != kNoJoint; ++bone) {
      const JointId top = (bone - kThumb) % kFingerBones == 0 ? wrist : joints[bone - 1];
      if (top == kNoJoint) continue;
      joints[bone] = find(kFingerWords[(bone - kThumb) / kFingerBones], side, top);
    }
  }

 private:
  // Returns the lowest joint found. One with an unknown name does not hide those below it.
  JointId find_limb(Side side, std::size_t first, std::size_t last, std::span<JointId> joints) {
    JointId top = kNoJoint;
    for (std::size_t bone = first; bone <= last; ++bone) {
      const Words& words = kLimbWords[bone];
      joints[bone] = find(words, side, top);
      // A rig that was exported with its IK has hands and feet that hang from the root.
      if (joints[bone] == kNoJoint && (bone == kFoot || bone == kHand)) {
        joints[bone] = find({words[0], words[1]}, side);
      }
      if (joints[bone] != kNoJoint) top = joints[bone];
    }
    return top;
  }

  Skeleton skeleton_;
  std::pmr::vector<Label> labels_;
  std::pmr::vector<bool> below_;
};

}  // namespace

// Parents have lower ids than their children, and `kNoJoint`, above the roots, the highest.
JointId common_ancestor(const Skeleton& skeleton, JointId a, JointId b) {
  while (a != b && std::max(a, b) != kNoJoint) {
    JointId& lower = a > b ? a : b;
    lower = parent_of(skeleton, lower);
  }
  return std::max(a, b);
}

std::size_t Humanoid::role_played_by(JointId joint) const {
  return std::ranges::find(joints, joint) - joints.begin();
}

Humanoid find_humanoid(const Skeleton& skeleton, Memory memory) {
  Humanoid humanoid;
  humanoid.joints.fill(kNoJoint);
  Finder finder{skeleton, memory};
  for (const Side side : {kLeft, kRight}) {
    finder.find_side(side, std::span{humanoid.joints}.subspan(role_of(side, 0), kBones));
  }
  humanoid.joints[kHead] = finder.find(kHeadWords, kMiddle);
  find_trunk(skeleton, humanoid);
  if (!humanoid.has(kHead))
    humanoid.joints[kHead] = end_of_spine(skeleton, humanoid.joints[kChest]);
  if (!humanoid.has(kHips)) humanoid.joints[kHips] = finder.find(kHipsWords, kMiddle);
  return humanoid;
}

void find_trunk(const Skeleton& skeleton, Humanoid& humanoid) {
  auto& joints = humanoid.joints;
  const auto fork_of = [&](Bone bone) {
    return common_ancestor(skeleton, joints[role_of(kLeft, bone)], joints[role_of(kRight, bone)]);
  };
  // Biped hangs the arms from the neck, and the legs from the first joint of the spine.
  if (!humanoid.has(kChest)) {
    joints[kChest] = fork_of(kUpperArm);
    if (humanoid.has(kChest) && is_named(skeleton, joints[kChest], "neck")) {
      joints[kChest] = parent_of(skeleton, joints[kChest]);
    }
  }
  if (!humanoid.has(kHips)) {
    JointId hips = fork_of(kThigh);
    if (humanoid.has(kChest)) hips = common_ancestor(skeleton, hips, joints[kChest]);
    const JointId above = hips == kNoJoint ? kNoJoint : parent_of(skeleton, hips);
    const bool is_spine = above != kNoJoint && is_named(skeleton, hips, "spine") &&
                          is_named(skeleton, above, "pelvis");
    joints[kHips] = is_spine ? above : hips;
  }
  if (joints[kChest] == joints[kHips]) joints[kChest] = kNoJoint;
}

std::pmr::vector<JointId> chain_between(const Skeleton& skeleton, JointId top, JointId bottom,
                                        Memory memory) {
  std::pmr::vector<JointId> chain{memory};
  if (top == kNoJoint || common_ancestor(skeleton, top, bottom) != top) return chain;
  for (; bottom != top; bottom = parent_of(skeleton, bottom)) chain.push_back(bottom);
  std::ranges::reverse(chain);
  return chain;
}

}  // namespace tendon::retarget
