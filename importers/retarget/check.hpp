#pragma once

// What a retargeting has to say of its own result.

#include "retarget/retarget_plan.hpp"
#include "tendon/importers/report.hpp"

namespace tendon::importers::retargeting {

struct Checker {
  const RetargetPlan& plan;
  const std::string& target_name;
  const Place& place;
  Report& report;

  /// Names the joints of either body that have no partner. Throws if no joint has one.
  void check_pairs() const;
  /// Says what was assumed of either figure on weak evidence, and names the parts that are carried
  /// by a joint only because they lie at it.
  void note_guesses() const;
  /// Compares a clip of the source with what became of it.
  void check_clip(const SceneClip& source, const SceneClip& result) const;
  /// A note with every pair, and where the reference poses came from.
  void list_pairs() const;
  /// The part of `check_pairs` that warns of legs that cannot follow the source's.
  void check_legs() const;
  /// The part of `check_clip` that compares the directions of a biped's trunk and limbs.
  void check_directions(const std::string& clip, std::span<const ModelPose> sources,
                        std::span<const ModelPose> results) const;
};

}  // namespace tendon::importers::retargeting
