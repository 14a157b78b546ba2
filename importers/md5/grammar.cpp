#include "md5/grammar.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "tendon/limits.hpp"

namespace tendon::importers::md5 {

// id rebuilds a positive w and applies the transposed matrix, which comes to a negative w. Rounding
// can take the length past 1; id then uses the absolute value too.
glm::dquat rotation_from(const glm::dvec3& xyz) {
  return glm::normalize(glm::dquat{-std::sqrt(std::abs(1 - glm::dot(xyz, xyz))), xyz});
}

std::size_t read_joint_count(Reader& in) {
  in.expect("numJoints");
  const std::size_t count = in.count("joints", kMaxJoints, 4);
  if (count == 0) in.fail("there must be at least one joint");
  return count;
}

JointName read_joint_name(Reader& in, std::size_t joint_count) {
  if (in.accept("}")) in.fail(fmt::format("numJoints is {}, but fewer are listed", joint_count));
  const std::string_view name = in.string();
  return {name, in.accept("-1") ? -1 : in.index("parent joint", joint_count)};
}

Hierarchy sort_joints(std::span<const JointName> listed, const Text& text, Report& report) {
  Hierarchy sorted{.joint_of = std::vector<int>(listed.size(), -1)};
  std::vector<int> waiting;
  for (std::size_t first = 0; first < listed.size(); ++first) {
    for (int joint = static_cast<int>(first); joint >= 0 && sorted.joint_of[joint] < 0;
         joint = listed[joint].parent) {
      if (waiting.size() == listed.size()) {
        throw ImportError{text.place(listed[joint].name),
                          fmt::format("joint \"{}\" is its own ancestor", listed[joint].name)};
      }
      waiting.push_back(joint);
    }
    for (; !waiting.empty(); waiting.pop_back()) {
      const auto [name, parent] = listed[waiting.back()];
      sorted.joint_of[waiting.back()] = static_cast<int>(sorted.joints.size());
      sorted.joints.push_back({std::string{name}, parent < 0 ? -1 : sorted.joint_of[parent]});
    }
  }
  const auto early = std::ranges::find_if(
      listed, [&](const JointName& joint) { return joint.parent > &joint - listed.data(); });
  if (early != listed.end()) {
    report.warn(text.place(early->name),
                fmt::format("joint \"{}\" comes before its parent; the joints were reordered",
                            early->name));
  }
  return sorted;
}

}  // namespace tendon::importers::md5
