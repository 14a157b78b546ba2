#pragma once

#include "fbx/source.hpp"
#include "scene/mesh_parts.hpp"

namespace tendon::importers::fbx {

/// What a face is drawn with. Either may be `kNoObject`.
struct Look {
  ObjectId material = kNoObject;
  ObjectId texture = kNoObject;

  auto operator<=>(const Look&) const = default;
};

struct FaceLooks {
  std::vector<Look> looks{};
  std::vector<int> of_face{};
};

class Materials {
 public:
  /// Textures are added to `scene`.
  Materials(const Source& source, Scene& scene);

  /// Materials belong to a model, so each instance of a mesh has its own.
  [[nodiscard]] FaceLooks looks_of(ObjectId model, const Record& mesh,
                                   const Polygons& polygons) const;
  /// The name of the UV set that the model's first texture asks for, if any.
  [[nodiscard]] std::string_view uv_set_of(ObjectId model) const;

  PartMaterial material_for(const Look& look);

 private:
  [[nodiscard]] ObjectId color_texture_of(ObjectId material) const;
  [[nodiscard]] bool takes_opacity_from_texture(const Look& look) const;
  [[nodiscard]] const Record* find_content(ObjectId texture) const;
  int load(ObjectId texture);
  int load_embedded(const Record& content, const std::string& path);

  const Document& document_;
  const Tree& tree_;
  const Context& context_;
  Scene& scene_;
  std::map<std::string_view, const Record*> contents_;  // Embedded images, by file name.
  std::map<std::pair<const Record*, std::string>, int> loaded_;
};

}  // namespace tendon::importers::fbx
