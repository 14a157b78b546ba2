#pragma once

#include "scene/pairing.hpp"
#include "text/name_list.hpp"

namespace tendon::importers {

/// Drops the meshes of `other` that `base` has already, on the same joints, as when each clip's
/// file carries the character again. Returns how many. The source of `pairing` is `other`.
std::size_t drop_repeated_meshes(const Scene& base, Scene& other, const Pairing& pairing);

/// A clip's file may carry a mesh in another version, such as without its smoothing. Of two with
/// one name in one place, this drops that of `other` if it has clips. But if `base` has clips and a
/// worse version with the same material, it drops that. No morph target is lost. Returns the names.
NameList drop_mesh_versions(Scene& base, Scene& other, const Pairing& pairing);

/// Whether the mesh is named after this node, as one of its parts or as the whole.
bool is_mesh_of_node(const SceneMesh& mesh, std::string_view node);

}  // namespace tendon::importers
