#include "model.hpp"

#include <algorithm>

#include "binding/engine.hpp"
#include "names.hpp"

namespace tendon::godot {
namespace {

constexpr int kNotificationUpdateSkeleton = 50;

std::vector<Bone> read_bones(const Variant& skeleton, const Variant& bone_map) {
  std::vector<Bone> bones(skeleton.call("get_bone_count").as<std::size_t>());
  const Variant profile = bone_map["profile"];
  for (std::size_t index = 0; index < bones.size(); ++index) {
    Bone& bone = bones[index];
    bone.name = skeleton.call("get_bone_name", index).as<std::string>();
    bone.rest = skeleton.call("get_bone_rest", index).as<Matrix3x4>();
    if (const int parent = skeleton.call("get_bone_parent", index).as<int>(); parent >= 0)
      bone.parent = parent;
    if (!profile.is_null() && profile.call("find_bone", bone.name).as<int>() >= 0)
      bone.source_name = bone_map.call("get_skeleton_bone_name", bone.name).as<std::string>();
  }
  return bones;
}

// Godot itself gives bone 0 to a bind whose bone it cannot find.
std::vector<Bind> read_binds(const Variant& skin, const Variant& skeleton) {
  const int bone_count = skeleton.call("get_bone_count").as<int>();
  std::vector<Bind> binds(bone_count == 0 ? 0 : skin.call("get_bind_count").as<std::size_t>());
  for (std::size_t index = 0; index < binds.size(); ++index) {
    const auto name = skin.call("get_bind_name", index).as<std::string>();
    const int bone =
        (name.empty() ? skin.call("get_bind_bone", index) : skeleton.call("find_bone", name))
            .as<int>();
    binds[index] = {static_cast<std::size_t>(bone < 0 || bone >= bone_count ? 0 : bone),
                    skin.call("get_bind_pose", index).as<Matrix3x4>()};
  }
  return binds;
}

// Godot's importer also makes attachments that carry nothing but empty nodes.
bool needs_bones(const Variant& child) {
  const auto is_something = [](const Variant& node) {
    return !node.is("BoneAttachment3D") && node.call("get_class").as<std::string>() != "Node3D";
  };
  return child.is("SkeletonModifier3D") ||
         (child.is("BoneAttachment3D") &&
          std::ranges::any_of(find_nodes(child, "Node"), is_something));
}

// Null if no skeleton moves the mesh.
Variant skeleton_of(const Variant& mesh) {
  const Variant node = mesh.call("get_node_or_null", mesh["skeleton"]);
  return node.is("Skeleton3D") ? node : Variant{};
}

// One for each different skin among the meshes that the skeleton moves.
std::vector<Variant> find_skin_references(const Variant& skeleton) {
  std::vector<Variant> references;
  std::vector<ObjectId> seen;
  for (const Variant& mesh : find_nodes(skeleton.call("get_parent"), "MeshInstance3D")) {
    const Variant reference = mesh.call("get_skin_reference");
    if (reference.is_null() || std::ranges::count(seen, ObjectId{reference}) > 0) continue;
    if (ObjectId{skeleton_of(mesh)} != ObjectId{skeleton}) continue;
    seen.emplace_back(reference);
    references.push_back(reference);
  }
  return references;
}

// The node may have been freed, or been given a mesh with fewer shapes.
void clear_blend_shape(ObjectId mesh, std::int64_t index) {
  const Variant node = mesh.get();
  if (!node.is_null() && index < node.call("get_blend_shape_count").as<std::int64_t>())
    node.call("set_blend_shape_value", index, 0.0);
}

}  // namespace

std::vector<Variant> find_nodes(const Variant& root, const char* class_name) {
  if (root.is_null()) return {};
  std::vector<Variant> nodes = root.call("find_children", "*", class_name, true, false).items();
  if (root.is(class_name)) nodes.insert(nodes.begin(), root);
  return nodes;
}

Model::Model(Blob& blob, const Variant& root, const Variant& skeleton, const Variant& bone_map,
             Output output) {
  if (!skeleton.is_null()) pair_bones(blob.asset(), skeleton, bone_map, output);
  pair_blend_shapes(blob.asset(), root, skeleton);
  if (skeleton.is_null() && blend_shapes_.empty()) {
    warnings_.emplace_back(
        "There is no Skeleton3D under this node's parent. Move the node, or choose its skeleton.");
  } else {
    warn_of_lone_joints(blob.asset().skeleton(), blob.survey());
  }
}

void Model::warn_of_lone_joints(const Skeleton& skeleton, const Survey& survey) {
  std::vector<bool> has_bone(skeleton.joint_count());
  for (std::size_t bone = 0; bone < pairing_.bone_count(); ++bone)
    if (const std::optional<JointId> joint = pairing_.joint(bone)) has_bone[*joint] = true;
  for (JointId joint = 0; joint < skeleton.joint_count(); ++joint)
    if (const std::optional<JointId> helper = scale_helper_of(skeleton, joint))
      has_bone[joint] = has_bone[joint] || has_bone[*helper];
  // Whether it moves in a way that no bone above it does.
  std::vector<bool> moves_alone(skeleton.joint_count());
  std::vector<std::string> bending;
  std::vector<std::string> carrying;
  for (JointId joint = 0; joint < skeleton.joint_count(); ++joint) {
    if (has_bone[joint]) continue;
    const std::optional<JointId> parent = skeleton.parent(joint);
    moves_alone[joint] = survey.is_animated[joint] || (parent && moves_alone[*parent]);
    if (survey.bending_joints.contains(joint)) {
      bending.emplace_back(skeleton.joint_name(joint));
    } else if (moves_alone[joint] && survey.carrying_joints.contains(joint)) {
      carrying.emplace_back(skeleton.joint_name(joint));
    }
  }
  if (!bending.empty())
    warnings_.push_back(
        "The skeleton has no bone for these joints of the asset: " + list_of(bending) + ".");
  if (!carrying.empty())
    warnings_.push_back("The clips move these parts, but only bones are animated here: " +
                        list_of(carrying) + ". A TendonCrowd shows them moving.");
}

void Model::pair_bones(const Asset& asset, const Variant& skeleton, const Variant& bone_map,
                       Output output) {
  skeleton_ = ObjectId{skeleton};
  Rig rig{read_bones(skeleton, bone_map)};
  const std::vector<Variant> references = find_skin_references(skeleton);
  for (const Variant& reference : references)
    rig.skins.push_back(read_binds(reference.call("get_skin"), skeleton));
  pairing_ = Pairing{asset, rig};

  std::vector<std::string> lone_bones;
  for (std::uint32_t bone = 0; bone < rig.bones.size(); ++bone) {
    if (!pairing_.is_paired(bone)) {
      lone_bones.push_back(rig.bones[bone].name);
    } else if (output == Output::kSkeleton) {
      bones_.push_back({bone});
    }
  }
  if (!lone_bones.empty()) {
    warnings_.push_back(
        "These bones stay at rest, as the asset has no joint for them: " + list_of(lone_bones) +
        "." +
        (bone_map.is_null()
             ? " If the model was imported with a BoneMap, choose it as this node's bone_map."
             : ""));
  }
  if (!pairing_.has_same_shape() && lone_bones.size() < rig.bones.size())
    warnings_.emplace_back(
        "The skeleton and the asset have different proportions. Compile the asset from this "
        "model's file.");

  if (output == Output::kSkeleton) return;
  for (std::size_t skin = 0; skin < references.size(); ++skin)
    add_palette(references[skin], rig.skins[skin]);
  if (std::ranges::any_of(skeleton.call("get_children").items(), needs_bones))
    warnings_.emplace_back(
        "The skeleton's attachments and modifiers work only when the output is Skeleton.");
}

void Model::add_palette(const Variant& skin_reference, std::span<const Bind> binds) {
  Palette& palette = palettes_.emplace_back(
      Palette{skin_reference, skin_reference.call("get_skeleton").as<Rid>()});
  for (const Bind& bind : binds) {
    palette.joints.push_back(pairing_.joint(bind.bone));
    palette.joint_from_mesh.push_back(pairing_.joint_from_bone(bind.bone) * bind.bone_from_mesh);
  }
  palette.entries.resize(binds.size());
}

// A mesh is part of the model if it is below the skeleton, or came from the same scene, unless
// another skeleton moves it, as a rider's does. Only for the first kind is it certain that the
// asset should have its shapes.
void Model::pair_blend_shapes(const Asset& asset, const Variant& root, const Variant& skeleton) {
  std::vector<std::string> lone_shapes;
  for (const Variant& node : find_nodes(root, "MeshInstance3D")) {
    const bool is_certain = skeleton.is_null() || skeleton.call("is_ancestor_of", node).as<bool>();
    const bool is_beside =
        node["skin"].is_null() && ObjectId{node["owner"]} == ObjectId{skeleton["owner"]};
    const Variant its_skeleton = skeleton_of(node);
    const bool is_anothers =
        !its_skeleton.is_null() && ObjectId{its_skeleton} != ObjectId{skeleton};
    if (node["mesh"].is_null() || is_anothers || !(is_certain || is_beside)) continue;
    const auto count = node.call("get_blend_shape_count").as<std::int64_t>();
    for (std::int64_t index = 0; index < count; ++index) {
      const auto shape = node["mesh"].call("get_blend_shape_name", index).as<std::string>();
      if (const auto channel =
              find_channel(asset.skeleton(), node["name"].as<std::string>(), shape, index)) {
        blend_shapes_.push_back({ObjectId{node}, index, *channel});
      } else if (is_certain) {
        lone_shapes.push_back(shape);
      }
    }
  }
  if (!lone_shapes.empty())
    warnings_.push_back("The asset has no channel for these blend shapes: " + list_of(lone_shapes) +
                        ".");
}

void Model::convert(const Pose& pose, Workspace& workspace) {
  for (BonePose& bone : bones_) {
    const Transform local = pairing_.local(pose, bone.bone);
    bone.has_new_position |= local.translation != bone.position;
    bone.has_new_scale |= local.scale != bone.scale;
    bone.position = local.translation;
    bone.scale = local.scale;
    bone.rotation = to_godot(local.rotation);
  }
  if (!palettes_.empty()) to_model_space(pose, workspace.model_from_joints);
  for (Palette& palette : palettes_) {
    for (std::size_t entry = 0; entry < palette.entries.size(); ++entry) {
      const std::optional<JointId> joint = palette.joints[entry];
      const Matrix3x4& from_mesh = palette.joint_from_mesh[entry];
      palette.entries[entry] =
          to_godot(skeleton_from_model() *
                   (joint ? workspace.model_from_joints[*joint] * from_mesh : from_mesh));
    }
  }
  for (BlendShape& shape : blend_shapes_) {
    const float weight = pose.channels()[shape.channel];
    shape.is_new |= weight != shape.weight;
    shape.weight = weight;
  }
}

void Model::show() {
  const Engine& godot = engine();
  if (const Object skeleton = skeleton_.get()) {
    for (BonePose& bone : bones_) {
      godot.set_bone_rotation(skeleton, bone.bone, bone.rotation);
      if (std::exchange(bone.has_new_position, false))
        godot.set_bone_position(skeleton, bone.bone, bone.position);
      if (std::exchange(bone.has_new_scale, false))
        godot.set_bone_scale(skeleton, bone.bone, bone.scale);
    }
  }
  for (const Palette& palette : palettes_)
    for (std::int64_t entry = 0; entry < std::ssize(palette.entries); ++entry)
      godot.set_palette_entry(godot.rendering_server, palette.id, entry, palette.entries[entry]);
  for (BlendShape& shape : blend_shapes_) {
    if (!std::exchange(shape.is_new, false)) continue;
    if (const Object mesh = shape.mesh.get())
      godot.set_blend_shape(mesh, shape.index, shape.weight);
  }
}

void Model::reset() {
  if (const Object skeleton = skeleton_.get()) Variant{skeleton}.call("reset_bone_poses");
  for (const BlendShape& shape : blend_shapes_) clear_blend_shape(shape.mesh, shape.index);
  forget_what_was_shown();
}

void Model::flush_skeleton() const {
  if (!palettes_.empty() && skeleton_.get())
    Variant{skeleton_.get()}.call("notification", kNotificationUpdateSkeleton);
}

void Model::forget_what_was_shown() {
  for (BonePose& bone : bones_) bone = {bone.bone};
  for (BlendShape& shape : blend_shapes_) shape.is_new = true;
}

void Model::hand_over_to(const Model* next) const {
  for (const BlendShape& shape : blend_shapes_) {
    const auto is_same = [&](const BlendShape& other) {
      return other.mesh == shape.mesh && other.index == shape.index;
    };
    if (next == nullptr || std::ranges::none_of(next->blend_shapes_, is_same))
      clear_blend_shape(shape.mesh, shape.index);
  }
  const Variant skeleton = skeleton_.get();
  if (skeleton.is_null()) return;
  const bool is_kept = next != nullptr && next->skeleton_ == skeleton_;
  const std::size_t count =
      std::min(pairing_.bone_count(), skeleton.call("get_bone_count").as<std::size_t>());
  for (std::size_t bone = 0; bone < count; ++bone)
    if (pairing_.is_paired(bone) && !(is_kept && next->pairing_.is_paired(bone)))
      skeleton.call("reset_bone_pose", bone);
}

}  // namespace tendon::godot
