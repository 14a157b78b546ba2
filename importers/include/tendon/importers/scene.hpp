#pragma once

/// @file
/// The uncompressed form of an asset: what parsers produce and `compile` consumes. Fill one in to
/// feed Tendon from your own pipeline. Right-handed, column vectors, seconds, radians.

#include <array>
#include <cstdint>
#include <functional>
#include <glm/ext/matrix_double4x4.hpp>
#include <glm/ext/quaternion_double.hpp>
#include <glm/vec2.hpp>
#include <glm/vec3.hpp>
#include <glm/vec4.hpp>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "tendon/glm_switches.hpp"
#include "tendon/modes.hpp"

namespace tendon::importers {

/// Scale, then rotation, then translation.
struct Trs {
  glm::dvec3 translation{0};
  glm::dquat rotation{1, 0, 0, 0};
  glm::dvec3 scale{1};
};

/// The first letter is applied first. The values are Maya's.
enum class RotateOrder : std::uint8_t { kXyz, kYzx, kZxy, kXzy, kYxz, kZyx };

/// How Euler curves drive a joint: its rotation is `orient * euler(angles, order) * axis`.
struct EulerRig {
  RotateOrder order = RotateOrder::kXyz;
  glm::dquat orient{1, 0, 0, 0};
  glm::dquat axis{1, 0, 0, 0};
  glm::dvec3 rest_angles{0};
  /// Maya's rotate pivot, scale pivot, and the translation of each, in that order.
  std::array<glm::dvec3, 4> pivots{};
  // What curves from another file cannot account for, and so are warned of.
  bool has_offset = false;         ///< A further transform lies between the joint and its parent.
  bool compensates_scale = false;  ///< The joint does not take its parent's scale.
};

/// A capsule that springs keep out of, in its joint's space. With both ends at one point it is a
/// sphere.
struct SceneCollider {
  std::string group{};  ///< Springs name the groups that they collide with.
  glm::dvec3 from{0};
  glm::dvec3 to{0};
  double radius = 0;
};

/// Makes a joint swing after its animation. docs/physics.md says what the values do.
struct SceneSpring {
  glm::dvec3 tip{0};       ///< The end of the bone, in the joint's space.
  double frequency = 1.5;  ///< Of its free swing, in hertz. 0 hangs limp.
  double drag = 6;         ///< How fast its speed through the air decays, for each second.
  glm::dvec3 gravity{0};   ///< An acceleration, in the scene's units and along the world's axes.
  double inertia = 1;      ///< How much it feels of the character's moving through the world.
  double radius = 0;       ///< Of the tip, in the joint's space.
  std::vector<std::string> collider_groups{};
  /// The name of a joint. With it, `inertia` is about that joint's movement, not the character's.
  std::string centre{};
};

struct SceneJoint {
  std::string name{};  ///< Need not be unique.
  int parent = -1;     ///< An earlier joint, or -1 for a root.
  Trs rest{};          ///< Relative to the parent.
  std::optional<EulerRig> euler{};
  /// If the source says which bone of a humanoid this is: its name in VRM 1.0, such as
  /// "leftUpperArm". Retargeting then goes by that, and not by the joint's own name.
  std::string role{};
  /// A level of detail keeps joints of higher priority first, and their ancestors with them. Among
  /// equals it keeps those that reach furthest, and a left joint together with its right one.
  int priority = 0;
  std::optional<SceneSpring> spring{};
  std::vector<SceneCollider> colliders{};
  /// A place to attach things, and no bone: it is never stripped, and never taken for a part of the
  /// body. A blob does not record this.
  bool is_socket = false;
};

/// A named number that poses carry beside their joints: a morph weight, visibility, anything.
struct SceneChannel {
  std::string name{};
  double rest = 0;
};

enum class CurveSpan : std::uint8_t {
  kBezier,
  kStep,      ///< Holds this key's value until, not including, the next key.
  kStepNext,  ///< Takes the next key's value just after this key.
};

/// Handles are Bézier control points as (input, value) offsets. Both point forward: the span from
/// `a` to `b` has the control points a, a + a.out, b - b.in, b, and its input must not turn back.
/// The two outermost handles give the slopes of `Infinity::kLinear`.
struct CurveKey {
  double input = 0;
  double value = 0;
  glm::dvec2 in{0};
  glm::dvec2 out{0};
  CurveSpan span = CurveSpan::kBezier;  ///< Of the span that starts here.
};

struct SceneCurve {
  std::string channel{};         ///< Added to the scene's channels if it is not among them.
  std::vector<CurveKey> keys{};  ///< At least one, by strictly rising input.
  Infinity before = Infinity::kConstant;
  Infinity after = Infinity::kConstant;
  /// Unset, the input is the clip's time. Set, this is a driven key: its input is the channel so
  /// named or, if the name is empty, whatever the game passes.
  std::optional<std::string> driver{};
};

/// The movement of every joint, as a function of time.
struct Motion {
  /// The times of the source's frames: strictly rising from 0. The last is the duration.
  std::vector<double> frames{0.0};
  /// Those of `frames` at which a joint jumps. The jump stays sharp in the blob.
  std::vector<double> steps{};
  /// Whether the source also defines the poses between frames. If so, the error bound covers them.
  bool continuous = false;
  /// Writes each joint's local transform at a time in [0, duration]. On entry `pose` holds the
  /// rest pose (the identity in an additive clip), so still joints can be left alone.
  /// May be empty: nothing moves.
  std::function<void(double seconds, std::span<Trs> pose)> pose_at{};
};

struct SceneEvent {
  double seconds = 0;
  std::string name{};
  double duration = 0;  ///< It ends with the clip at the latest. A marker has none.
  double value = 0;     ///< A number of the game's own.
};

/// Where the character stands at a time, relative to where it stood at time 0.
struct SceneRootKey {
  double seconds = 0;
  glm::dvec3 translation{0};
  double yaw = 0;  ///< About the up axis; not wrapped.
};

struct SceneClip {
  std::string name{};
  Motion motion{};
  std::vector<SceneCurve> curves{};
  std::vector<SceneEvent> events{};
  std::vector<SceneEvent> markers{};  ///< Footfalls and the like, which keep blended clips in step.
  std::vector<SceneRootKey> root_motion{};  ///< Already taken out of `motion`. Linear between keys.
  Wrap wrap = Wrap::kClamp;                 ///< How the clip is meant to be played.
  /// The motion and the curves are differences. Translations and curves add to the base, scales
  /// multiply it, and a rotation gives `base * difference`.
  bool additive = false;
  /// A second name, by which the clip is found if no clip has that for its first. May be empty.
  std::string alias{};
  /// For an additive clip: its rotations act about the model's axes. They are still given as they
  /// act on the rest pose.
  bool in_model_space = false;
};

/// Ties a mesh to a joint: a vertex moves by `model_from_joint * joint_from_mesh`.
struct Binding {
  int joint = 0;
  glm::dmat4 joint_from_mesh{1};
};

struct Influence {
  std::uint32_t vertex = 0;
  std::uint32_t binding = 0;
  float weight = 0;
};

struct MorphDelta {
  std::uint32_t vertex = 0;
  glm::vec3 position{0};
  glm::vec3 normal{0};
};

/// Targets of one mesh that share a channel are in-betweens: each is fully on at its `peak`.
struct SceneMorph {
  std::string channel{};
  double peak = 1;
  std::vector<MorphDelta> deltas{};  ///< Applied before skinning.
};

struct SceneMesh {
  std::string name{};
  std::vector<glm::vec3> positions{};
  std::vector<glm::vec3> normals{};  ///< Empty: made smooth, across equal positions too.
  /// Empty: made from the UVs, and a vertex on a seam where those are mirrored is split in two.
  std::vector<glm::vec4> tangents{};     ///< w is the bitangent's sign.
  std::vector<glm::vec2> uvs{};          ///< May be empty. The origin is the top left.
  std::vector<glm::vec4> colors{};       ///< May be empty. Linear RGBA.
  std::vector<std::uint32_t> indices{};  ///< Counter-clockwise triangles.
  std::vector<Binding> bindings{};       ///< At least one.
  /// In any order and number; normalised by the compiler. A vertex without any follows the first
  /// binding, so a rigid mesh needs none.
  std::vector<Influence> influences{};
  std::vector<SceneMorph> morphs{};
  std::string material{};
  glm::vec4 base_color{1};  ///< Linear RGBA; multiplies the texture.
  int texture = -1;         ///< Among the scene's textures, or -1.
  AlphaMode alpha_mode = AlphaMode::kOpaque;
  float alpha_cutoff = 0.5F;  ///< For `AlphaMode::kMask`.
  bool double_sided = false;
  std::vector<glm::vec2> second_uvs{};  ///< May be empty. The origin is the top left.
  /// For each vertex, its index in the source file's mesh. Empty if they are in the same order.
  std::vector<std::uint32_t> source_vertices{};
  TextureSampler sampler{};
};

/// It has either `rgba` or `encoded`, and its size in both cases.
struct SceneTexture {
  std::string name{};
  int width = 0;
  int height = 0;
  std::vector<std::uint8_t> rgba{};     ///< sRGB, top row first.
  std::vector<std::uint8_t> encoded{};  ///< The bytes of an image file.
  std::string media_type{};             ///< Of `encoded`, such as "image/png".
};

/// How much of a layer each joint takes.
struct SceneMask {
  struct Channel {
    std::string name{};
    float weight = 1;
  };

  std::string name{};
  std::vector<float> weights{};     ///< One for each joint, in [0, 1].
  std::vector<Channel> channels{};  ///< The layer leaves any others alone.
};

struct SceneAnimator;        // In scene_animator.hpp.
struct SceneIk;              // In scene_ik.hpp.
struct SceneMotionDatabase;  // In scene_motion_database.hpp.
struct StatedFigure;         // Known only to the importers.

struct Scene {
  std::string source{};  ///< The file that messages about the scene name.
  UpAxis up = UpAxis::kY;
  double metres_per_unit = 0;  ///< 0 if the source does not say.
  std::vector<SceneJoint> joints{};
  std::vector<SceneChannel> channels{};
  std::vector<SceneClip> clips{};
  std::vector<SceneMesh> meshes{};
  std::vector<SceneTexture> textures{};
  std::vector<SceneMask> masks{};
  std::shared_ptr<const SceneAnimator> animator{};
  std::shared_ptr<const SceneMotionDatabase> motion_database{};
  std::shared_ptr<const SceneIk> ik{};
  std::shared_ptr<const StatedFigure> figure{};  ///< What a description's "figure" says.
};

/// A motion through evenly spaced frames. `poses` holds `joint_count` transforms for each frame.
Motion sampled_motion(double frames_per_second, std::size_t joint_count, std::vector<Trs> poses);

}  // namespace tendon::importers
