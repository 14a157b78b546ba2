#pragma once

// Recognising a humanoid's joints by what rigs call them.

#include "body/humanoid.hpp"

namespace tendon::retarget {

/// Whether the name marks a control or a helper, which is never a bone of the body itself.
bool is_helper_name(std::string_view name, Memory memory);

/// Whether the name has this part, which is in lower case, anywhere in it.
bool is_named(const Skeleton& skeleton, JointId joint, std::string_view part);

/// Whether words may follow the one that names the bone, as in `LeftArm_Armature`. They are just as
/// likely to mean another joint, as in `LeftArm_Armour`, so they are allowed only as a second try.
enum class Suffixes : std::uint8_t { kRefused, kAllowed };

class NameFinder {
 public:
  NameFinder(const ModelPose& pose, Suffixes suffixes);

  /// Both legs with their toes, or both arms with their clavicles, as far as they are found.
  /// Returns whether the names leave no doubt, as "arm1" and "arm2" do.
  bool find_limbs(Bone top, Humanoid& humanoid);
  /// Those below the side's hand or, if it has none, its forearm.
  void find_fingers(Side side, Humanoid& humanoid);
  JointId find_head();
  JointId find_hips();

  using Words = std::array<std::string_view, 8>;
  struct Label {
    Side side = kMiddle;
    std::string_view word{};
  };

 private:
  JointId find(const Words& words, Side side, JointId top = kNoJoint);
  JointId skip_palm(const Words& words, Side side, JointId wrist);
  void find_limb(Side side, Bone first, Bone last, Humanoid& humanoid);
  void choose_wrist(Side side, Humanoid& humanoid) const;
  [[nodiscard]] bool is_plain(Side side, Bone top, const Humanoid& humanoid) const;

  const ModelPose& pose_;
  std::pmr::vector<Label> labels_;
  std::pmr::vector<bool> below_;
};

}  // namespace tendon::retarget
