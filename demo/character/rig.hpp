#pragma once

// The character's skeleton. It is modelled in metres with Y up, Z ahead and X to its left, and
// stands with its arms at its sides in a `Pose` that has just been made.

#include <array>
#include <glm/ext/quaternion_double.hpp>
#include <glm/gtc/quaternion.hpp>
#include <glm/vec3.hpp>
#include <string>
#include <string_view>
#include <vector>

namespace character {

using Vec3 = glm::dvec3;
using Quat = glm::dquat;

struct Joint {
  std::string name{};
  int parent = -1;
  Vec3 offset{0};
};

struct Transform {
  Vec3 position{0};
  Quat rotation{1, 0, 0, 0};

  [[nodiscard]] Vec3 apply(const Vec3& point) const { return position + rotation * point; }
  [[nodiscard]] Vec3 undo(const Vec3& point) const {
    return glm::conjugate(rotation) * (point - position);
  }
};

/// Limbs are described for the left side and mirrored.
struct Side {
  std::string_view name;
  double sign;

  [[nodiscard]] std::string joint(std::string_view limb) const {
    return std::string{name}.append(limb);
  }
  [[nodiscard]] Vec3 mirror(const Vec3& v) const { return {v.x * sign, v.y, v.z}; }
  [[nodiscard]] Quat mirror(const Quat& q) const { return {q.w, q.x, q.y * sign, q.z * sign}; }
};
inline constexpr Side kLeft{"Left", 1};
inline constexpr Side kRight{"Right", -1};

struct Finger {
  std::string_view name;
  Vec3 knuckle;  ///< From the wrist.
  double length;
  double radius;
};
inline const std::array<Finger, 5> kFingers{{
    {"HandThumb", {-0.008, -0.022, 0.022}, 0.098, 0.0135},
    {"HandIndex", {0, -0.094, 0.031}, 0.086, 0.0108},
    {"HandMiddle", {0.002, -0.097, 0.010}, 0.094, 0.0110},
    {"HandRing", {0.001, -0.094, -0.011}, 0.087, 0.0105},
    {"HandPinky", {-0.002, -0.087, -0.031}, 0.070, 0.0096},
}};
/// Where each of a finger's four joints lies, as a share of its length.
inline constexpr std::array<double, 4> kPhalanges{0, 0.44, 0.74, 1};

inline constexpr double kPlumeLink = 0.085;
inline constexpr double kThigh = 0.42;
inline constexpr double kShin = 0.425;
inline constexpr double kAnkleHeight = 0.085;
inline const Vec3 kBallFromAnkle{0, -0.06, 0.135};
inline const Vec3 kHeelFromAnkle{0, -kAnkleHeight, -0.06};

/// Parents come before their children.
const std::vector<Joint>& joints();
int joint_index(std::string_view name);

/// Rotations in degrees: a positive pitch leans the top forward, a positive yaw turns to the left,
/// and a positive roll lifts the left side.
Quat pitch(double degrees);
Quat yaw(double degrees);
Quat roll(double degrees);

/// Each joint relative to its parent.
struct Pose {
  Pose();

  Transform& operator[](std::string_view name) { return local[joint_index(name)]; }
  /// Sets a limb's rotation as it would be on the left.
  void turn(const Side& side, std::string_view limb, const Quat& rotation);
  [[nodiscard]] Transform model(int joint) const;

  std::vector<Transform> local;
};

/// How the thumb leaves the palm.
Quat thumb_rest();

/// An A-pose, which lies halfway through the shoulder's range and so deforms least.
Pose bind_pose();

}  // namespace character
