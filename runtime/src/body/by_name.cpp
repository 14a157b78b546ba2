#include "body/by_name.hpp"

#include <algorithm>
#include <span>

namespace tendon::retarget {
namespace {

using Label = NameFinder::Label;

/// What rigs call a bone, best first. The last words of a list also mean other bones: Mixamo's Leg
/// is a shin and its Shoulder a clavicle, while other rigs' are a thigh and an upper arm.
using Words = NameFinder::Words;

constexpr std::array<Words, kThumb> kLimbWords{{
    {"upleg", "upperleg", "legupper", "thigh", "femur", "hip", "leg"},
    {"lowleg", "lowerleg", "leglower", "calf", "shin", "tibia", "knee", "leg"},
    {"ankle", "foot", "leg"},
    {"toebase", "ball", "toe", "toes", "foot", "leg"},
    {"clavicle", "collar", "shoulder"},
    {"upperarm", "uparm", "armupper", "humerus", "arm", "shldr", "shoulder"},
    {"forearm", "lowerarm", "lowarm", "armlower", "radius", "elbow", "arm"},
    {"hand", "wrist", "palm", "arm"},
}};
constexpr std::array<Words, 5> kFingerWords{{
    {"thumb", "handthumb"},
    {"index", "handindex", "indexfinger"},
    {"middle", "handmiddle", "middlefinger", "mid"},
    {"ring", "handring", "ringfinger"},
    {"pinky", "handpinky", "pinkyfinger", "little", "littlefinger"},
}};
constexpr Words kHipsWords{"hips", "pelvis", "hip"};
constexpr Words kHeadWords{"head", "skull"};

constexpr Words kFillerWords{"joint", "jnt",      "bone",         "bind",
                             "bend",  "proximal", "intermediate", "distal"};
constexpr Words kHelperWords{"ik", "fk", "mch", "org", "ctrl", "twist", "roll", "pole"};
constexpr Words kMarkerWords{"end", "nub", "tip", "top", "site", "tag", "socket"};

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

// The longest run of words that means something, so that any prefix is ignored.
Label label_of(std::string_view name, Suffixes suffixes, Memory memory) {
  if (is_helper_name(name, memory)) return {};
  const Side side = side_of_name(name);
  std::pmr::string letters{memory};
  std::pmr::vector<std::size_t> starts{memory};
  std::size_t digit = kFingerWords.size();
  Label found;
  while (!name.empty()) {
    const std::pmr::string word = lowered(take_word(name), memory);
    if (word.empty() || side_of_word(word) != kMiddle || contains(kFillerWords, word)) continue;
    if (word[0] >= '0' && word[0] <= '9') {
      digit = word[0] - '0';
      continue;
    }
    if (contains(kMarkerWords, word)) return {};
    if (suffixes == Suffixes::kRefused) found = {};
    // No bone's name has more words than this, and a limit keeps a long name from being slow.
    constexpr std::size_t kMostWords = 3;
    if (starts.size() == kMostWords) starts.erase(starts.begin());
    starts.push_back(letters.size());
    letters += word;
    for (const std::size_t start : starts) {
      const Label label = label_of_letters(std::string_view{letters}.substr(start), side);
      if (label.word.empty()) continue;
      found = label;
      break;
    }
  }
  // Biped numbers the fingers from the thumb: Finger0, Finger01, Finger1.
  if (found.word.empty() && letters.ends_with("finger") && digit < kFingerWords.size()) {
    return {side, kFingerWords[digit][0]};
  }
  return found;
}

}  // namespace

bool is_helper_name(std::string_view name, Memory memory) {
  for (name = unqualified(name); !name.empty();) {
    if (contains(kHelperWords, lowered(take_word(name), memory))) return true;
  }
  return false;
}

bool is_named(const Skeleton& skeleton, JointId joint, std::string_view part) {
  const std::string_view name = unqualified(skeleton.joint_name(joint));
  const auto same = [](char letter, char small) { return (letter | 0x20) == small; };
  return std::search(name.begin(), name.end(), part.begin(), part.end(), same) != name.end();
}

NameFinder::NameFinder(const ModelPose& pose, Suffixes suffixes)
    : pose_{pose},
      labels_{pose.memory()},
      below_(pose.skeleton().joint_count(), false, pose.memory()) {
  for (JointId joint = 0; joint < below_.size(); ++joint) {
    const std::string_view name = unqualified(pose.skeleton().joint_name(joint));
    labels_.push_back(label_of(name, suffixes, pose.memory()));
  }
}

bool NameFinder::find_limbs(Bone top, Humanoid& humanoid) {
  for (const Side side : {kLeft, kRight}) {
    find_limb(side, top, top == kThigh ? kToe : kHand, humanoid);
    if (top == kThigh) continue;
    choose_wrist(side, humanoid);
    const JointId clavicle = find(kLimbWords[kClavicle], side);
    const JointId arm = humanoid.at(side, kUpperArm);
    const bool holds_arm = clavicle != arm && is_at_or_below(pose_.skeleton(), arm, clavicle);
    humanoid.joints[role_of(side, kClavicle)] = holds_arm ? clavicle : kNoJoint;
  }
  return humanoid.has_limbs(top) && is_plain(kLeft, top, humanoid) &&
         is_plain(kRight, top, humanoid);
}

void NameFinder::find_fingers(Side side, Humanoid& humanoid) {
  const JointId wrist = humanoid.at(side, humanoid.has(role_of(side, kHand)) ? kHand : kForearm);
  for (std::size_t bone = kThumb; bone < kBones; ++bone) {
    const Words& words = kFingerWords[(bone - kThumb) / kFingerBones];
    JointId top = (bone - kThumb) % kFingerBones == 0 ? wrist : humanoid.at(side, bone - 1);
    if (top == wrist && top != kNoJoint && bone >= kIndex) top = skip_palm(words, side, wrist);
    humanoid.joints[role_of(side, bone)] = top == kNoJoint ? kNoJoint : find(words, side, top);
  }
}

// Some rigs name a bone of the palm after its finger, as LeftHandIndex0. It starts nearer to the
// wrist than it is long, which no finger's first bone does. Returns that joint, or else the wrist.
JointId NameFinder::skip_palm(const Words& words, Side side, JointId wrist) {
  const JointId first = find(words, side, wrist);
  const JointId second = first == kNoJoint ? kNoJoint : find(words, side, first);
  if (second == kNoJoint || find(words, side, second) == kNoJoint) return wrist;
  return pose_.distance(wrist, first) < pose_.distance(first, second) ? first : wrist;
}

JointId NameFinder::find_head() { return find(kHeadWords, kMiddle); }

JointId NameFinder::find_hips() { return find(kHipsWords, kMiddle); }

// The highest joint with the best of the words that is below `top`, if that is a joint.
JointId NameFinder::find(const Words& words, Side side, JointId top) {
  JointId best = kNoJoint;
  auto best_word = words.end();
  for (JointId joint = 0; joint < labels_.size(); ++joint) {
    const JointId parent = parent_of(pose_.skeleton(), joint);
    below_[joint] = parent == top || (parent != kNoJoint && below_[parent]);
    if (!below_[joint] || labels_[joint].side != side || labels_[joint].word.empty()) continue;
    const auto word = std::ranges::find(words, labels_[joint].word);
    if (word >= best_word) continue;
    best = joint;
    best_word = word;
  }
  return best;
}

// A joint with an unknown name does not hide those below it.
void NameFinder::find_limb(Side side, Bone first, Bone last, Humanoid& humanoid) {
  JointId top = kNoJoint;
  for (std::size_t bone = first; bone <= last; ++bone) {
    const Words& words = kLimbWords[bone];
    JointId& joint = humanoid.joints[role_of(side, bone)];
    joint = find(words, side, top);
    // A rig that was exported with its IK has hands and feet that hang from the root.
    if (joint == kNoJoint && (bone == kFoot || bone == kHand)) {
      joint = find({words[0], words[1]}, side);
    }
    if (joint != kNoJoint) top = joint;
  }
}

// Where a "wrist" holds a "hand", either may be the wrist: SMPL's hand is at the knuckles, and
// CMU's wrist is part of the forearm. The one that gives the forearm its usual length is taken.
void NameFinder::choose_wrist(Side side, Humanoid& humanoid) const {
  constexpr double kForearmPerUpperArm = 0.9;
  const JointId shoulder = humanoid.at(side, kUpperArm);
  const JointId elbow = humanoid.at(side, kForearm);
  JointId& hand = humanoid.joints[role_of(side, kHand)];
  if (shoulder == kNoJoint || elbow == kNoJoint || hand == kNoJoint) return;
  const JointId above = parent_of(pose_.skeleton(), hand);
  if (above == kNoJoint || (labels_[above].word != "wrist" && labels_[above].word != "palm"))
    return;
  const double usual = kForearmPerUpperArm * pose_.distance(shoulder, elbow);
  const auto miss = [&](JointId joint) { return std::abs(pose_.distance(elbow, joint) - usual); };
  if (miss(above) < miss(hand)) hand = above;
}

// Each bone has a word of its own, and is straight: a bend in it is a joint that was overlooked.
bool NameFinder::is_plain(Side side, Bone top, const Humanoid& humanoid) const {
  constexpr double kFurthestAside = 0.1;
  for (std::size_t bone = top; bone < top + 2U; ++bone) {
    const JointId start = humanoid.at(side, bone);
    const JointId end = humanoid.at(side, bone + 1);
    if (labels_[start].word == labels_[end].word) return false;
    for (const JointId joint : chain_between(pose_.skeleton(), start, end, pose_.memory())) {
      if (joint != end && pose_.locate(joint, start, end).aside > kFurthestAside) return false;
    }
  }
  return true;
}

}  // namespace tendon::retarget
