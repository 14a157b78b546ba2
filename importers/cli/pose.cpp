#include <fmt/format.h>

#include "cli/opened_blob.hpp"
#include "tendon/tendon.hpp"
#include "text/json_output.hpp"
#include "text/unicode.hpp"

namespace tendon::cli {
namespace {

namespace json = importers::json;
using importers::ImportError;
using importers::table_cell;

struct Posed {
  Pose pose;
  std::vector<Matrix3x4> model_from_joints{};
  std::vector<std::vector<glm::vec3>> meshes{};
};

Clip find_clip(const Asset& asset, const std::string& name, const std::string& path) {
  if (const std::optional<Clip> clip = asset.find_clip(name)) return *clip;
  std::string names;
  for (std::size_t i = 0; i < asset.clip_count(); ++i) {
    names += fmt::format("{}\"{}\"", i == 0 ? "" : ", ", asset.clip(i).name());
  }
  throw ImportError{{path},
                    fmt::format("there is no clip \"{}\"; the blob has {}", name,
                                names.empty() ? "none" : names)};
}

Pose local_pose(const Asset& asset, const PoseArguments& arguments) {
  if (!asset.skeleton()) {
    throw ImportError{{arguments.blob.path}, "this blob holds clips alone; pass --skeleton"};
  }
  Pose pose{asset.skeleton()};
  if (!arguments.clip) return pose;
  const Clip clip = find_clip(asset, *arguments.clip, arguments.blob.path);
  sample(clip, arguments.seconds, pose);
  if (clip.is_additive()) add(Pose{asset.skeleton()}, pose, 1, {}, pose);
  return pose;
}

std::vector<std::vector<glm::vec3>> deform_meshes(const Asset& asset, const Pose& pose) {
  if (asset.mesh_count() == 0) return {};
  std::vector<Matrix3x4> palette(asset.skin().palette_size());
  build_palette(pose, asset.skin(), palette);
  std::vector<std::vector<glm::vec3>> meshes;
  for (std::size_t i = 0; i < asset.mesh_count(); ++i) {
    const Mesh mesh = asset.mesh(i);
    std::vector<glm::vec3>& positions = meshes.emplace_back(mesh.vertex_count());
    apply_morphs(mesh, pose.channels(), positions, {});
    skin_vertices(mesh, palette, {.positions = strided(positions)}, {.positions = positions});
  }
  return meshes;
}

std::string vector_json(const glm::vec3& v) { return json::numbers({v.x, v.y, v.z}); }

std::string as_json(const OpenedBlob& blob, const Posed& posed) {
  const Skeleton& skeleton = posed.pose.skeleton();
  const auto joint = [&](std::size_t i) {
    const Matrix3x4& matrix = posed.model_from_joints[blob.joints()[i]];
    const Transform parts = to_transform(matrix);
    const glm::quat& q = parts.rotation;
    return json::object({{"name", json::string(skeleton.joint_name(blob.joints()[i]))},
                         {"position", vector_json(matrix.translation())},
                         {"rotation", json::numbers({q.x, q.y, q.z, q.w})},
                         {"scale", vector_json(parts.scale)}});
  };
  const auto channel = [&](ChannelId id) {
    return json::object({{"name", json::string(skeleton.channel_name(id))},
                         {"value", json::number(posed.pose.channels()[id])}});
  };
  const auto mesh = [&](std::size_t i) {
    const auto position = [&](std::size_t vertex) { return vector_json(posed.meshes[i][vertex]); };
    return json::object({{"name", json::string(blob.asset().mesh(i).name())},
                         {"positions", json::array(posed.meshes[i].size(), position)}});
  };
  return json::object({{"joints", json::array(blob.joints().size(), joint)},
                       {"channels", json::array(blob.channel_count(), channel)},
                       {"meshes", json::array(posed.meshes.size(), mesh)}}) +
         "\n";
}

std::string as_text(const OpenedBlob& blob, const Posed& posed) {
  const Skeleton& skeleton = posed.pose.skeleton();
  std::string text;
  const auto add_point = [&](std::string_view kind, std::string_view name, const glm::vec3& point) {
    text += fmt::format("{}\t{}\t{}\t{}\t{}\n", kind, table_cell(name), point.x, point.y, point.z);
  };
  for (const JointId joint : blob.joints()) {
    add_point("joint", skeleton.joint_name(joint), posed.model_from_joints[joint].translation());
  }
  for (ChannelId id = 0; id < blob.channel_count(); ++id) {
    text += fmt::format("channel\t{}\t{}\n", table_cell(skeleton.channel_name(id)),
                        posed.pose.channels()[id]);
  }
  for (std::size_t i = 0; i < posed.meshes.size(); ++i) {
    for (const glm::vec3& position : posed.meshes[i])
      add_point("vertex", blob.asset().mesh(i).name(), position);
  }
  return text;
}

}  // namespace

void run(const PoseArguments& arguments, Session& session) {
  const OpenedBlob blob{arguments.blob, session};
  Posed posed{local_pose(blob.asset(), arguments), std::vector<Matrix3x4>(blob.joints().size())};
  to_model_space(posed.pose, posed.model_from_joints);
  if (arguments.vertices) posed.meshes = deform_meshes(blob.asset(), posed.pose);
  session.print(arguments.blob.json ? as_json(blob, posed) : as_text(blob, posed));
}

}  // namespace tendon::cli
