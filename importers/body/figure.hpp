#pragma once

// The analysis of a figure: which joint is which part, how it stands, which way it faces and where
// its ground lies. docs/figures.md gives the method. Retargeting, mirroring, contacts, IK and
// motion matching all read this, and decide none of it again.

#include <memory>

#include "body/rig.hpp"
#include "scene/stated_figure.hpp"

namespace tendon::importers::retargeting {

enum class Evidence : std::uint8_t {
  kConvention,  ///< Nothing in the files told, so what is usual was assumed.
  kDescription,
  kFormat,  ///< Such as VRM's table of bones.
  kNames,
  kShape,
  kSkin,
  kRestPose,
  kZeroAngles,
  kClips,
};

/// What decided one question.
struct Basis {
  Evidence evidence = Evidence::kConvention;
  bool is_weak = false;
};

/// Two values for a foot: one at its ankle, and one at its toe.
template <class Value>
struct AnkleAndToe {
  Value ankle{};
  Value toe{};
};

struct Leg {
  Side side = kLeft;
  bool is_fore = false;
  /// The joints that turn its bones, from the hip or the shoulder down. The foot is not among them.
  Chain bones{};
  /// The ankle's joint. It may hang from an IK control and not from the leg. It is `kNoJoint` if
  /// the last bone itself reaches the ground.
  JointId foot = kNoJoint;
  /// The joint that contacts are named after: the toe, or else the lowest that the leg has.
  JointId sole = kNoJoint;

  // The rest is measured in the reference pose.

  JointPoint end{};  ///< Where the last bone ends.
  /// The points that bear weight. A foot without a toe gets a point on its sole for one.
  AnkleAndToe<JointPoint> points{};
  AnkleAndToe<double> flat{};  ///< Their heights above the ground, when the foot is flat on it.
  double length = 0;           ///< Of its bones together.
  /// For each bone but the last, in that bone's space: the axis about which the next one folds.
  std::vector<glm::dvec3> hinges{};
};

struct Figure {
  std::shared_ptr<const Rig> rig;
  /// The pose that motion counts from. A figure with legs stands upright in it, looks along
  /// `facing`, and has its soles flat at height 0.
  Pose reference;
  FigureKind kind = FigureKind::kOther;

  /// The joints that are named or shaped as a person's. A quadruped has some too, which serve only
  /// to pair it with a figure of another kind.
  Humanoid roles{};
  JointId hips = kNoJoint;  ///< The lowest joint that carries the trunk and all the legs.
  Chain spine{};            ///< From the hips to the chest.
  Chain neck{};
  JointId head = kNoJoint;
  Chain tail{};
  /// Rigify's export has a second spine, up to the head, that carries the skin but no limbs.
  Chain skin_spine{};
  std::vector<Chain> arms{};  ///< None, or left and right: upper arm, forearm and hand.
  std::vector<Leg> legs{};    ///< None, or left and right, and then a quadruped's front two.

  glm::dvec3 facing{0, 0, 1};  ///< The direction in model space that counts as ahead.
  double ground = 0;           ///< The height that it stands at in its clips.

  struct Bases {
    Basis kind, parts, soles, reference, facing, ground;
  } basis{};
  /// The clip that was stated to show the reference pose, if the scene no longer has it.
  std::string lost_reference_clip{};

  [[nodiscard]] glm::dvec3 up() const { return rig->up(); }
  [[nodiscard]] glm::dvec3 left() const { return glm::cross(up(), facing); }
  /// The average. Thresholds throughout are in this unit, which is about 85 cm for an adult.
  [[nodiscard]] double leg_length() const;
  /// The scene's index of a joint.
  [[nodiscard]] std::size_t index_of(JointId joint) const {
    return rig->skeleton().source_index(joint);
  }
  [[nodiscard]] const std::string& name_of(JointId joint) const {
    return rig->joints()[index_of(joint)].name;
  }
  /// Midway between the tops of the hind legs, or of the front ones.
  [[nodiscard]] glm::dvec3 girdle(const ModelPose& pose, bool fore) const;
  /// Along the ground, the way that it faces in a pose. Zero if that pose does not tell.
  [[nodiscard]] glm::dvec3 facing_in(const ModelPose& pose) const;
};

/// What the caller knows of a figure besides its scene.
struct SourceHints {
  std::span<const Trs> reference{};  ///< A local pose in which it stands.
  /// The way that the file's format takes for ahead, if that is not +Z (with Z up, -Y).
  std::optional<glm::dvec3> usual_facing{};
  std::optional<Humanoid> roles{};  ///< Those that a joint map has completed.
};

/// The scene must have joints.
Figure analyse_figure(const Scene& scene, const SourceHints& hints = {});

/// The same for a capture, which may stand along another axis than its file says.
Figure analyse_source(const Scene& scene, const SourceHints& hints);

/// Analyses a scene's figure when it is first asked for, and again only if its joints have grown.
class FigureOnDemand {
 public:
  explicit FigureOnDemand(const Scene& scene) : scene_{scene} {}

  /// The scene must have joints.
  const Figure& get();

 private:
  const Scene& scene_;
  std::optional<Figure> figure_;
};

/// Moves the hips by so much in model space, and with them any hand or foot that hangs elsewhere.
void shift_body(Pose& pose, const Figure& figure, const glm::dvec3& shift);

/// Turns the figure about the origin. The joints above its hips stay as they are, because the
/// translations in its clips are given in their axes.
void turn_body(Pose& pose, const Figure& figure, const glm::dquat& turn);

}  // namespace tendon::importers::retargeting
