// As with a collider, a socket is placed in the model space of the rest pose, and is moved into its
// joint's space here. So what is attached keeps its size, whatever scale the joint has.

#include "load/description/sockets.hpp"

#include <fmt/format.h>

#include <cmath>

#include "edits/rebind.hpp"
#include "load/blob.hpp"
#include "load/description/values.hpp"
#include "scene/transform.hpp"

namespace tendon::importers::description {
namespace {

glm::dmat4 model_from_socket(const Json& json, const glm::dmat4& model_from_parent) {
  Trs placed{.translation = model_from_parent[3]};
  if (const Json* offset = json.find("translation")) placed.translation += parse_vector(*offset);
  if (const Json* degrees = json.find("rotation")) {
    static_cast<void>(degrees->items(3, "degrees about [x, y, z]"));
    placed.rotation = from_euler(glm::radians(parse_vector(*degrees)), RotateOrder::kXyz);
  }
  return to_matrix(placed);
}

bool is_same_place(const Trs& a, const Trs& b, double parent_distance) {
  constexpr double kRounding = 1e-4;  // Well above what a blob's floats lose along a limb.
  const double reach = parent_distance + glm::length(a.translation);
  return glm::distance(a.translation, b.translation) <= kRounding * reach &&
         glm::length(a.rotation -
                     b.rotation * std::copysign(1.0, glm::dot(a.rotation, b.rotation))) <=
             kRounding;
}

// The clips and masks were made for the first `old_count` joints.
void extend_clips_and_masks(Scene& scene, std::size_t old_count) {
  Pairing pairing{old_count, scene.joints.size()};
  for (int joint = 0; joint < static_cast<int>(old_count); ++joint) pairing.pair(joint, joint);
  rebind_clips(scene.clips, std::span{scene.joints}.first(old_count), scene.joints, pairing);
  rebind_masks(scene.masks, scene.joints, pairing);
}

}  // namespace

void add_sockets(const Json& sockets, Scene& scene, const Context& context) {
  const std::size_t old_count = scene.joints.size();
  const std::vector<bool> is_bound = bound_joints(scene);
  Names joints{"joint", scene.joints};
  std::vector<glm::dmat4> rest = model_pose(scene.joints, rest_pose(scene.joints));
  for (const Json& json : sockets.members()) {
    json.allow_keys({"joint", "translation", "rotation"});
    const std::size_t parent = json.at("joint").index_in(joints);
    if (!std::isnormal(glm::determinant(rest[parent])))
      json.at("joint").fail(
          "this joint is scaled to nothing at rest, so nothing can be placed on it");
    const glm::dmat4 parent_from_model = glm::inverse(rest[parent]);
    const SceneJoint socket{
        .name = json.key().string(),
        .parent = static_cast<int>(parent),
        .rest = to_trs(parent_from_model * model_from_socket(json, rest[parent])),
        .priority = scene.joints[parent].priority,
        .is_socket = true};

    // A blob that was made with this description has the socket already.
    if (const std::optional<std::size_t> index = joints.find(socket.name)) {
      SceneJoint& old = scene.joints[*index];
      if (old.parent != socket.parent || is_bound[*index] ||
          !is_same_place(old.rest, socket.rest, glm::length(glm::dvec3{parent_from_model[3]}))) {
        json.key().fail(fmt::format("there is a joint \"{}\" already; give the socket another name",
                                    socket.name));
      }
      old.is_socket = true;
      continue;
    }
    if (context.options.new_clips_only && is_blob(scene.source)) {
      json.key().fail(fmt::format(
          "new clips cannot add a socket to the skeleton of {}; import the model with it",
          scene.source));
    }
    joints.add(socket.name);
    rest.push_back(rest[parent] * to_matrix(socket.rest));
    scene.joints.push_back(socket);
  }
  if (scene.joints.size() > old_count) extend_clips_and_masks(scene, old_count);
}

}  // namespace tendon::importers::description
