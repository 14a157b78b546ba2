#include <fmt/format.h>

#include <array>

#include "cli/animator_graphviz.hpp"
#include "cli/animator_listing.hpp"
#include "cli/figure_listing.hpp"
#include "cli/listing.hpp"
#include "cli/matching_listing.hpp"
#include "cli/opened_blob.hpp"
#include "cli/size_summary.hpp"
#include "cli/springs_listing.hpp"
#include "compile/outline.hpp"
#include "text/json_output.hpp"

namespace tendon::cli {
namespace {

std::string_view name_of(Wrap wrap) {
  constexpr std::array<std::string_view, 4> kNames{"clamp", "loop", "loop_open", "ping_pong"};
  return kNames.at(static_cast<std::size_t>(wrap));
}

std::string_view name_of(AlphaMode mode) {
  constexpr std::array<std::string_view, 3> kNames{"opaque", "mask", "blend"};
  return kNames.at(static_cast<std::size_t>(mode));
}

std::size_t bytes_of(const Texture& texture) {
  return texture.rgba.size() + texture.encoded.size();
}

std::string_view up_axis(const Skeleton& skeleton) {
  return skeleton.up() == UpAxis::kY ? "y" : "z";
}

std::size_t triangle_count(const Mesh& mesh) { return mesh.indices().size() / 3; }

std::string joints_json(const OpenedBlob& blob) {
  const Skeleton skeleton = blob.asset().skeleton();
  return json::array(blob.joints().size(), [&](std::size_t i) {
    const JointId joint = blob.joints()[i];
    const std::optional<JointId> parent = skeleton.parent(joint);
    return json::object({{"name", json::string(skeleton.joint_name(joint))},
                         {"parent", parent ? std::to_string(skeleton.source_index(*parent)) : "-1"},
                         {"id", std::to_string(joint)}});
  });
}

std::string event_json(const Event& event) {
  return json::object({{"name", json::string(event.name)}, {"time", json::number(event.seconds)}});
}

std::string clip_json(const Clip& clip, std::string_view alias) {
  const auto event = [&](std::size_t i) { return event_json(clip.event(i)); };
  const auto marker = [&](std::size_t i) { return event_json(clip.marker(i)); };
  return json::object({{"name", json::string(clip.name())},
                       {"alias", alias.empty() ? "null" : json::string(alias)},
                       {"duration", json::number(clip.duration())},
                       {"bytes", std::to_string(clip.size_in_bytes())},
                       {"max_error", json::number(clip.max_error())},
                       {"wrap", json::string(name_of(clip.wrap()))},
                       {"additive", json_flag(clip.is_additive())},
                       {"events", json::array(clip.event_count(), event)},
                       {"markers", json::array(clip.marker_count(), marker)}});
}

std::string mesh_json(const Mesh& mesh) {
  const Material material = mesh.material();
  return json::object({{"name", json::string(mesh.name())},
                       {"vertices", std::to_string(mesh.vertex_count())},
                       {"triangles", std::to_string(triangle_count(mesh))},
                       {"morphs", std::to_string(mesh.morph_count())},
                       {"material", json::string(material.name)},
                       {"texture", material.texture ? std::to_string(*material.texture) : "null"},
                       {"alpha_mode", json::string(name_of(material.alpha_mode))},
                       {"alpha_cutoff", json::number(material.alpha_cutoff)},
                       {"double_sided", json_flag(material.double_sided)},
                       {"second_uvs", json_flag(!mesh.second_uvs().empty())},
                       {"vertex_map", json_flag(!mesh.source_vertices().empty())}});
}

std::string texture_json(const Texture& texture) {
  return json::object(
      {{"name", json::string(texture.name)},
       {"width", std::to_string(texture.width)},
       {"height", std::to_string(texture.height)},
       {"bytes", std::to_string(bytes_of(texture))},
       {"media_type", texture.encoded.empty() ? "null" : json::string(texture.media_type)}});
}

std::string as_json(const OpenedBlob& blob, const importers::Scene& outline) {
  const Asset& asset = blob.asset();
  const Skeleton skeleton = asset.skeleton();
  const auto channel = [&](ChannelId id) {
    return json::object({{"name", json::string(skeleton.channel_name(id))},
                         {"rest", json::number(skeleton.channel_rest(id))}});
  };
  const auto clip = [&](std::size_t i) { return clip_json(asset.clip(i), asset.clip_alias(i)); };
  const auto mesh = [&](std::size_t i) { return mesh_json(asset.mesh(i)); };
  const auto texture = [&](std::size_t i) { return texture_json(asset.texture(i)); };
  const auto mask = [&](std::size_t i) {
    return json::object({{"name", json::string(asset.mask(i).name)}});
  };
  return json::object(
             {{"up", skeleton ? json::string(up_axis(skeleton)) : "null"},
              {"metres_per_unit", json::number(asset.metres_per_unit())},
              {"joints", joints_json(blob)},
              {"figure", skeleton ? figure_json(asset) : "null"},
              {"channels", json::array(blob.channel_count(), channel)},
              {"clips", json::array(asset.clip_count(), clip)},
              {"meshes", json::array(asset.mesh_count(), mesh)},
              {"textures", json::array(asset.texture_count(), texture)},
              {"masks", json::array(asset.mask_count(), mask)},
              {"animator", outline.animator ? animator_json(*outline.animator) : "null"},
              {"springs", springs_json(outline.joints)},
              {"colliders", colliders_json(outline.joints)},
              {"motion_database",
               outline.motion_database ? matching_json(*outline.motion_database, asset) : "null"},
              {"bytes", sizes_json(importers::measure_blob(asset))}}) +
         "\n";
}

std::string skeleton_text(const OpenedBlob& blob) {
  const Skeleton skeleton = blob.asset().skeleton();
  if (!skeleton) return "clips alone, without a skeleton\n";
  const float unit = blob.asset().metres_per_unit();
  const auto joint = [&](std::size_t i) {
    const std::optional<JointId> parent = skeleton.parent(blob.joints()[i]);
    const std::string name{skeleton.joint_name(blob.joints()[i])};
    return parent ? fmt::format("{}, under {}", name, skeleton.joint_name(*parent)) : name;
  };
  const auto channel = [&](ChannelId id) { return skeleton.channel_name(id); };
  return fmt::format("{} up, {}\n", up_axis(skeleton),
                     unit > 0 ? fmt::format("{} metres per unit", unit) : "units unknown") +
         section("joints", blob.joints().size(), joint) +
         section("channels", blob.channel_count(), channel) + figure_text(blob.asset());
}

std::string mesh_text(const Mesh& mesh) {
  const Material material = mesh.material();
  std::string text = fmt::format("{}: {} vertices, {} triangles, {} morph targets", mesh.name(),
                                 mesh.vertex_count(), triangle_count(mesh), mesh.morph_count());
  if (material.alpha_mode == AlphaMode::kMask) {
    text += fmt::format(", masked below alpha {}", material.alpha_cutoff);
  }
  if (material.alpha_mode == AlphaMode::kBlend) text += ", blended";
  if (material.double_sided) text += ", double-sided";
  if (!mesh.second_uvs().empty()) text += ", two UV sets";
  if (!mesh.source_vertices().empty()) text += ", vertex map";
  return text;
}

std::string as_text(const OpenedBlob& blob, const importers::Scene& outline) {
  const Asset& asset = blob.asset();
  const auto clip_line = [&](std::size_t i) {
    const Clip clip = asset.clip(i);
    std::string names{clip.name()};
    if (!asset.clip_alias(i).empty()) names += fmt::format(" (or {})", asset.clip_alias(i));
    return fmt::format("{}: {:.4g} s, {} bytes, error {:.3g}, {}{}", names, clip.duration(),
                       clip.size_in_bytes(), clip.max_error(), name_of(clip.wrap()),
                       clip.is_additive() ? ", additive" : "");
  };
  const auto mesh_line = [&](std::size_t i) { return mesh_text(asset.mesh(i)); };
  const auto texture_line = [&](std::size_t i) {
    const Texture texture = asset.texture(i);
    return fmt::format("{}: {} x {}, {} bytes, {}", texture.name, texture.width, texture.height,
                       bytes_of(texture), texture.encoded.empty() ? "raw" : texture.media_type);
  };
  const auto mask_line = [&](std::size_t i) { return asset.mask(i).name; };
  return skeleton_text(blob) + section("clips", asset.clip_count(), clip_line) +
         section("meshes", asset.mesh_count(), mesh_line) +
         section("textures", asset.texture_count(), texture_line) +
         section("masks", asset.mask_count(), mask_line) +
         (outline.animator ? animator_text(*outline.animator) : "") + springs_text(outline.joints) +
         (outline.motion_database ? matching_text(*outline.motion_database, asset) : "") +
         fmt::format("size: {}\n", size_summary(importers::measure_blob(asset)));
}

}  // namespace

void run(const InfoArguments& arguments, Session& session) {
  const OpenedBlob blob{arguments.blob, session};
  const importers::Scene outline = importers::read_outline(blob.asset());
  if (!arguments.graphviz)
    return session.print(arguments.blob.json ? as_json(blob, outline) : as_text(blob, outline));
  if (!outline.animator) {
    throw importers::ImportError{
        {arguments.blob.path},
        blob.asset().skeleton()
            ? "there is no animator to draw; import a description that has one"
            : "this blob has no skeleton; name the one that has it with --skeleton"};
  }
  session.print(animator_graphviz(*outline.animator));
}

}  // namespace tendon::cli
