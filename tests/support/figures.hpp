#pragma once

// Scenes to test with, and plain double-precision answers to compare the runtime's against.

#include <doctest/doctest.h>

#include <random>

#include "scene/transform.hpp"
#include "tendon/importers/compile.hpp"
#include "tendon/tendon.hpp"

namespace tendon::test {

using importers::Scene;
using importers::SceneClip;
using importers::Trs;

inline const glm::dvec3 kX{1, 0, 0};
inline const glm::dvec3 kY{0, 1, 0};
inline const glm::dvec3 kZ{0, 0, 1};

inline glm::dquat turn(double degrees, const glm::dvec3& axis) {
  return glm::angleAxis(glm::radians(degrees), axis);
}

/// A scene, compiled and opened.
class Compiled {
 public:
  explicit Compiled(Scene source, const importers::CompileOptions& options = {});
  Compiled(const Compiled&) = delete;
  Compiled& operator=(const Compiled&) = delete;

  /// By its index in the scene.
  [[nodiscard]] JointId id(std::size_t joint) const { return ids_.at(joint); }
  [[nodiscard]] Pose pose_at(float seconds, std::size_t clip = 0, Wrap wrap = Wrap::kClamp) const;
  /// The pose's local transforms, in the scene's order.
  [[nodiscard]] std::vector<Trs> locals(const Pose& pose) const;
  /// The largest distance from the source for a joint or a point on its shell.
  [[nodiscard]] double error_at(double seconds, double shell, std::size_t clip = 0) const;

  Scene scene;
  importers::Report report;
  std::vector<std::byte> blob;
  Asset asset;
  Skeleton skeleton;

 private:
  std::vector<JointId> ids_;
};

/// Each joint is `offset` from the one before, and the first is at the origin.
Scene chain(int joints, const glm::dvec3& offset = kY);

/// A random tree about a metre across, with a one-second clip in which joints are variously at
/// rest, constant and animated, and some are scaled.
Scene random_figure(int joints, unsigned seed = 1);

/// Adds a mesh whose vertices have from one to eight influences.
void add_random_mesh(Scene& scene, int vertices);

/// A clip of one joint that moves along x.
SceneClip slide(std::string name, double frames_per_second, const std::vector<double>& xs);

/// A small scene that fills every kind of section of release 1.0, and every array of each.
Scene everything();

/// Two triangles, of which the second is a leaf: masked, double-sided, with two UV sets, and with
/// the encoded one of two textures. A vertex's x is also its second u, and its index in the source.
Scene leaf_and_stem();

/// Runs the body once on each instruction set that this machine has.
void for_each_target(const std::function<void()>& body);

/// Whether the call is caught as misuse.
bool aborts(const std::function<void()>& call);

double distance(const glm::dvec3& a, const glm::dvec3& b);
/// The largest difference between elements.
double distance(const glm::dmat4& a, const glm::dmat4& b);
double distance(const Matrix3x4& a, const glm::dmat4& b);
double distance(const Transform& a, const Trs& b);
double distance(const Pose& a, const Pose& b);

}  // namespace tendon::test
