#pragma once

#include <map>

#include "maya/scene/history/surface.hpp"
#include "scene/mesh_parts.hpp"

namespace tendon::importers::ma {

class Materials {
 public:
  /// Textures are added to `scene`.
  Materials(const Document& document, Scene& scene, const Context& context);

  /// The shading engine of each face of one instance of a shape, or none.
  [[nodiscard]] std::vector<NodeId> engines_by_face(NodeId shape, int instance,
                                                    const Surface& surface) const;

  const PartMaterial& of_engine(NodeId engine);

 private:
  struct Assignment {
    NodeId engine = kNoNode;
    Plug member{};  // iog[instance] for the whole shape, or iog[instance].og[group].
  };

  [[nodiscard]] std::vector<IndexRange> group_faces(NodeId shape, const Plug& group,
                                                    const Surface& surface) const;
  void add_texture(PartMaterial& material, NodeId source);
  void add_opacity(PartMaterial& material, NodeId source, NodeId color_source) const;

  const Document& document_;
  Scene& scene_;
  const Context& context_;
  std::multimap<NodeId, Assignment> by_shape_;
  std::map<NodeId, PartMaterial> materials_;
  std::map<NodeId, int> textures_;
};

}  // namespace tendon::importers::ma
