#pragma once

#include "fbx/tree/tree.hpp"
#include "scene/polygons.hpp"

namespace tendon::importers::fbx {

/// The polygons of a record that has `Vertices`, with every index in range. `name` is for messages.
/// The UVs are those of the set named `uv_set` or, failing that, the first.
Polygons read_polygons(const Tree& tree, const Record& mesh, std::string_view name,
                       std::string_view uv_set);

/// For each face, its number in a layer element such as that of the materials, or 0.
std::vector<int> numbers_by_face(const Tree& tree, const Record& element, std::string_view array,
                                 const Polygons& polygons);

}  // namespace tendon::importers::fbx
