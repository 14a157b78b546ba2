// Writes the project's character into a folder: character.md5mesh, its texture and an .md5anim
// for each clip.

#include <fmt/format.h>
#include <stb_image_write.h>

#include <limits>
#include <stdexcept>

#include "body.hpp"
#include "clips.hpp"
#include "roaming.hpp"
#include "text/file.hpp"

namespace character {
namespace {

constexpr std::string_view kHeader = "MD5Version 10\ncommandline \"\"\n\n";
constexpr std::string_view kTextureName = "character.png";

Vec3 z_up(const Vec3& v) { return {v.x, -v.z, v.y}; }

/// MD5 leaves out w, and takes it to be negative.
Vec3 z_up(const Quat& q) { return z_up(Vec3{q.x, q.y, q.z}) * (q.w > 0 ? -1.0 : 1.0); }

std::string text(const Vec3& v) { return fmt::format("{:.7f} {:.7f} {:.7f}", v.x, v.y, v.z); }

std::string text(const Transform& transform) {
  return fmt::format("( {} ) ( {} )", text(z_up(transform.position)),
                     text(z_up(transform.rotation)));
}

std::vector<Transform> model_space(const Pose& pose) {
  std::vector<Transform> result(pose.local.size());
  for (std::size_t i = 0; i < result.size(); ++i) result[i] = pose.model(static_cast<int>(i));
  return result;
}

void write_mesh(const std::string& path, const Model& model) {
  const std::vector<Transform> bind = model_space(bind_pose());
  std::string out;
  out += fmt::format("{}numJoints {}\nnumMeshes 1\n\njoints {{\n", kHeader, joints().size());
  for (std::size_t i = 0; i < bind.size(); ++i) {
    out += fmt::format("\t\"{}\" {} {}\n", joints()[i].name, joints()[i].parent, text(bind[i]));
  }

  out += fmt::format("}}\n\nmesh {{\n\tshader \"{}\"\n\n\tnumverts {}\n", kTextureName,
                     model.vertices.size());
  std::size_t weight_count = 0;
  for (std::size_t i = 0; i < model.vertices.size(); ++i) {
    const Vertex& vertex = model.vertices[i];
    out += fmt::format("\tvert {} ( {:.6f} {:.6f} ) {} {}\n", i, vertex.uv.x, vertex.uv.y,
                       weight_count, vertex.weights.size());
    weight_count += vertex.weights.size();
  }

  out += fmt::format("\n\tnumtris {}\n", model.triangles.size());
  for (std::size_t i = 0; i < model.triangles.size(); ++i) {
    const glm::ivec3& corners = model.triangles[i];
    out += fmt::format("\ttri {} {} {} {}\n", i, corners.x, corners.z,
                       corners.y);  // MD5 winds clockwise.
  }

  out += fmt::format("\n\tnumweights {}\n", weight_count);
  std::size_t index = 0;
  for (const Vertex& vertex : model.vertices) {
    for (const Weight& weight : vertex.weights) {
      out += fmt::format("\tweight {} {} {:.6f} ( {} )\n", index++, weight.joint, weight.share,
                         text(z_up(bind[weight.joint].undo(vertex.position))));
    }
  }
  out += "}\n";
  tendon::importers::write_file(path, out);
}

std::string bounds(const Model& model, const std::vector<Transform>& bind, const Pose& pose) {
  const std::vector<Transform> posed = model_space(pose);
  Vec3 low{std::numeric_limits<double>::max()};
  Vec3 high = -low;
  for (const Vertex& vertex : model.vertices) {
    Vec3 sum{0};
    for (const Weight& weight : vertex.weights) {
      sum += weight.share * posed[weight.joint].apply(bind[weight.joint].undo(vertex.position));
    }
    low = glm::min(low, z_up(sum));
    high = glm::max(high, z_up(sum));
  }
  return fmt::format("( {} ) ( {} )", text(low), text(high));
}

void write_clip(const std::string& path, const Model& model, const Clip& clip) {
  constexpr int kEveryComponent = 63;
  std::string out;
  out += fmt::format("{}numFrames {}\nnumJoints {}\nframeRate {}\nnumAnimatedComponents {}\n\n",
                     kHeader, clip.frames.size(), joints().size(), clip.frames_per_second,
                     6 * joints().size());
  out += fmt::format("hierarchy {{\n");
  for (std::size_t i = 0; i < joints().size(); ++i) {
    out += fmt::format("\t\"{}\" {} {} {}\n", joints()[i].name, joints()[i].parent, kEveryComponent,
                       6 * i);
  }
  out += fmt::format("}}\n\nbounds {{\n");
  const std::vector<Transform> bind = model_space(bind_pose());
  for (const Pose& pose : clip.frames) out += fmt::format("\t{}\n", bounds(model, bind, pose));
  out += fmt::format("}}\n\nbaseframe {{\n");
  for (const Transform& joint : clip.frames.front().local)
    out += fmt::format("\t{}\n", text(joint));
  out += "}\n";
  for (std::size_t frame = 0; frame < clip.frames.size(); ++frame) {
    out += fmt::format("\nframe {} {{\n", frame);
    for (const Transform& joint : clip.frames[frame].local) {
      out += fmt::format("\t{} {}\n", text(z_up(joint.position)), text(z_up(joint.rotation)));
    }
    out += "}\n";
  }
  tendon::importers::write_file(path, out);
}

void write_character(std::string_view folder) {
  const Model model = loft(body_parts());
  const std::string texture = fmt::format("{}/{}", folder, kTextureName);
  if (stbi_write_png(texture.c_str(), Model::kTextureWidth, model.texture_height(), 3,
                     model.texture.data(), 0) == 0) {
    throw std::runtime_error{"cannot write " + texture};
  }
  write_mesh(fmt::format("{}/character.md5mesh", folder), model);
  std::vector<Clip> clips = make_clips();
  clips.push_back(roam());
  for (const Clip& clip : clips) {
    write_clip(fmt::format("{}/{}.md5anim", folder, clip.name), model, clip);
  }
}

}  // namespace
}  // namespace character

int main(int argc, char** argv) {
  if (argc != 2) {
    fmt::print(stderr, "usage: tendon-make-character FOLDER\n");
    return 2;
  }
  try {
    character::write_character(argv[1]);
  } catch (const std::exception& error) {
    fmt::print(stderr, "error: {}\n", error.what());
    return 1;
  }
}
