#include "names.hpp"

#include <algorithm>
#include <cctype>
#include <map>
#include <numeric>

namespace tendon::godot {
namespace {

enum class Spelling : std::uint8_t { kExact, kPlain, kNumbered };

// Godot puts a number after a name that it has met before: "Hand_2", or "Hand2".
std::string without_number(const std::string& name) {
  return name.substr(0, name.find_last_not_of("0123456789") + 1);
}

// The joints by their plain names, each name's in the order of the source. Tendon calls a joint
// that has no name "node_N", and Godot calls it "bone" if it is in a skin.
std::multimap<std::string, JointId> joints_by_name(const Asset& asset) {
  const Skeleton skeleton = asset.skeleton();
  std::vector<bool> is_in_skin(skeleton.joint_count());
  for (std::size_t entry = 0; entry < asset.skin().palette_size(); ++entry)
    is_in_skin[asset.skin().joint(entry)] = true;
  std::vector<JointId> by_source(skeleton.joint_count());
  std::iota(by_source.begin(), by_source.end(), 0);
  std::ranges::sort(by_source, {}, [&](JointId joint) { return skeleton.source_index(joint); });
  std::multimap<std::string, JointId> joints;
  for (const JointId joint : by_source) {
    const std::string name{skeleton.joint_name(joint)};
    joints.emplace(plain_name(name), joint);
    if (is_in_skin[joint] && without_number(name) == "node_") joints.emplace("bone", joint);
  }
  return joints;
}

// The joints that no bone has taken yet.
class FreeJoints {
 public:
  explicit FreeJoints(const Asset& asset)
      : skeleton_{asset.skeleton()},
        named_{joints_by_name(asset)},
        is_taken_(skeleton_.joint_count()) {}

  // Joints that share a name are told apart by their parents, and then by their order in the
  // source.
  std::optional<JointId> take(const std::string& name, Spelling spelling,
                              const std::optional<JointId>& parent) {
    const auto [begin, end] = named_.equal_range(
        plain_name(spelling == Spelling::kNumbered ? without_number(name) : name));
    std::vector<JointId> joints;
    for (auto entry = begin; entry != end; ++entry)
      if (!is_taken_[entry->second] &&
          (spelling != Spelling::kExact || skeleton_.joint_name(entry->second) == name))
        joints.push_back(entry->second);
    if (joints.empty()) return std::nullopt;
    const auto child = std::ranges::find_if(
        joints, [&](JointId joint) { return skeleton_.parent(joint) == parent; });
    const JointId joint = child == joints.end() ? joints.front() : *child;
    is_taken_[joint] = true;
    return joint;
  }

  [[nodiscard]] bool is_taken(JointId joint) const { return is_taken_[joint]; }

 private:
  Skeleton skeleton_;
  std::multimap<std::string, JointId> named_;
  std::vector<bool> is_taken_;
};

}  // namespace

std::string plain_name(std::string_view name) {
  std::string plain{name};
  std::erase_if(plain,
                [](unsigned char letter) { return letter < 0x80 && std::isalnum(letter) == 0; });
  return plain;
}

std::optional<JointId> scale_helper_of(const Skeleton& skeleton, JointId joint) {
  const std::optional<JointId> found =
      skeleton.find_joint(std::string{skeleton.joint_name(joint)} + ".scale");
  return found && skeleton.parent(*found) == joint ? found : std::nullopt;
}

// The most exact spelling goes first, for all bones, so that a looser one cannot take its joint.
std::vector<std::optional<JointId>> pair_by_name(const Asset& asset, std::span<const Bone> bones,
                                                 std::span<const std::size_t> order) {
  FreeJoints free_joints{asset};
  std::vector<std::optional<JointId>> joints(bones.size());
  const std::optional<JointId> none;
  for (const Spelling spelling : {Spelling::kExact, Spelling::kPlain, Spelling::kNumbered}) {
    for (const std::size_t index : order) {
      const Bone& bone = bones[index];
      if (joints[index]) continue;
      joints[index] = free_joints.take(bone.source_name.empty() ? bone.name : bone.source_name,
                                       spelling, bone.parent ? joints[*bone.parent] : none);
    }
  }
  // A bone stands for both a joint and its helper, unless the helper has a bone of its own, as it
  // does in a file that Tendon exported.
  for (std::optional<JointId>& joint : joints) {
    const std::optional<JointId> helper = joint ? scale_helper_of(asset.skeleton(), *joint) : none;
    if (helper && !free_joints.is_taken(*helper)) joint = helper;
  }
  return joints;
}

// Tendon puts the mesh's name first where several meshes have the same shape, and calls a shape
// with no name "MESH.weightN". For FBX, Godot may put the deformer's name first.
std::optional<ChannelId> find_channel(const Skeleton& skeleton, const std::string& mesh,
                                      const std::string& shape, std::int64_t index) {
  const std::string last_part = shape.substr(shape.rfind('.') + 1);
  for (const std::string& name : {mesh + shape, shape, mesh + last_part, last_part,
                                  mesh + "weight" + std::to_string(index)}) {
    const std::string wanted = plain_name(name);
    std::optional<ChannelId> found;
    for (ChannelId channel = 0; channel < skeleton.channel_count(); ++channel) {
      if (plain_name(skeleton.channel_name(channel)) != wanted) continue;
      // Punctuation may be all that tells two shapes apart, as in "brow+" and "brow-".
      if (skeleton.channel_name(channel).ends_with(last_part)) return channel;
      if (!found) found = channel;
    }
    if (found) return found;
  }
  return std::nullopt;
}

}  // namespace tendon::godot
