#pragma once

// What .md5mesh and .md5anim files have in common.

#include "text/reader.hpp"

namespace tendon::importers::md5 {

/// `( a b ... )`
template <int Size>
glm::vec<Size, double> read_vector(Reader& in) {
  glm::vec<Size, double> vector{0};
  in.expect("(");
  for (int i = 0; i < Size; ++i) vector[i] = in.bounded_real();
  in.expect(")");
  return vector;
}

/// The rotation whose x, y and z a file stores.
glm::dquat rotation_from(const glm::dvec3& xyz);

/// `numJoints N`
std::size_t read_joint_count(Reader& in);

/// How a joint's line starts in both kinds of file.
struct JointName {
  std::string_view name{};
  int parent = -1;
};

JointName read_joint_name(Reader& in, std::size_t joint_count);

/// A file's joints with parents first, which not every exporter ensures.
struct Hierarchy {
  std::vector<SceneJoint> joints{};
  std::vector<int> joint_of{};  ///< By number in the file.
};

Hierarchy sort_joints(std::span<const JointName> listed, const Text& text, Report& report);

/// Each of these reads what follows `commandline`.
Scene read_model(Reader& in, std::int64_t version, const Context& context);
Scene read_animation(Reader& in, const Context& context);

}  // namespace tendon::importers::md5
