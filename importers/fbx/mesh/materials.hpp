#pragma once

#include "fbx/mesh/images.hpp"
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
  [[nodiscard]] ObjectId opacity_texture_of(const Look& look) const;
  [[nodiscard]] glm::mat3x2 uv_transform_for(const Look& look, ObjectId opacity) const;
  void warn_of_map_without_image(const Look& look) const;
  void add_images(const Look& look, ObjectId opacity, PartMaterial& material);

  const Document& document_;
  const Tree& tree_;
  const Context& context_;
  Images images_;
  std::map<Look, PartMaterial> made_;
};

}  // namespace tendon::importers::fbx
