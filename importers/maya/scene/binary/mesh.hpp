#pragma once

#include <map>

#include "maya/scene/binary/fields.hpp"
#include "maya/scene/binary/transcript.hpp"

namespace tendon::importers::mb {

/// What the other attributes of a shape say of its UV sets and colour sets.
struct MeshSets {
  using Indices = std::map<std::string_view, int>;  ///< In the shape's array of sets, by name.

  Indices uvs{};
  Indices colors{};
  bool has_colors = false;
};

/// Writes the statements that set the vertices, edges, normals and faces of a `MESH` chunk. UVs and
/// colours are attributes of their own as well, so only the faces' indices of them are taken here.
void write_mesh(Fields& in, const MeshSets& sets, Transcript& out);

}  // namespace tendon::importers::mb
