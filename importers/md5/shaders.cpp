// A shader is an image's path, or the name of a material that is defined in the game's own files.

#include <algorithm>
#include <filesystem>
#include <map>

#include "images/texture.hpp"
#include "md5/mesh.hpp"
#include "text/disk.hpp"
#include "text/paths.hpp"

namespace tendon::importers::md5 {
namespace {

namespace fs = std::filesystem;

// The name to load the shader's image by, or an empty one.
std::string image_of(std::string_view shader, const std::string& model,
                     const ImportOptions& options) {
  std::string name{shader};
  if (name.empty() || is_image_name(name) || find_texture(name, model, options)) return name;
  name += "_d";  // id's suffix for a diffuse map.
  return find_texture(name, model, options) ? name : "";
}

std::string only_image_beside(const fs::path& model) {
  std::vector<std::string> images;
  for (const std::string& path :
       FolderListing{"." / model.parent_path(), FolderListing::Reach::kOwnFiles}.find({})) {
    const std::string name = to_text(to_path(path).filename());
    if (is_image_name(name)) images.push_back(name);
  }
  return images.size() == 1 ? images[0] : "";
}

std::string guess_image(const std::string& model, bool one_shader, const ImportOptions& options) {
  std::string name = File{model}.stem() + ".png";
  if (find_texture(name, model, options)) return name;
  return one_shader ? only_image_beside(to_path(model)) : "";
}

}  // namespace

void load_shader_textures(Scene& scene, std::span<const std::string_view> shaders, const Text& text,
                          const Context& context) {
  std::map<std::string_view, std::string> images;
  for (const std::string_view shader : shaders) {
    if (!images.contains(shader)) images[shader] = image_of(shader, text.path(), context.options);
  }
  // A guess beside images that are named would put the body's skin on the eyes.
  const bool none_named =
      std::ranges::all_of(images, [](const auto& entry) { return entry.second.empty(); });
  const std::string guess =
      none_named ? guess_image(text.path(), images.size() == 1, context.options) : "";

  std::map<std::string_view, int> textures;
  for (std::size_t mesh = 0; mesh < shaders.size(); ++mesh) {
    const std::string_view shader = shaders[mesh];
    const auto [entry, added] = textures.try_emplace(shader, -1);
    std::string_view image = images[shader].empty() ? guess : images[shader];
    // A path promises an image and is worth a warning. A bare "Material" is not.
    if (image.empty() && shader.find_first_of("/\\") != std::string_view::npos) image = shader;
    if (added && !image.empty()) {
      entry->second = load_texture(scene, image, text.path(), text.place(shader), context);
    }
    scene.meshes[mesh].texture = entry->second;
  }
}

}  // namespace tendon::importers::md5
