#pragma once

#include <span>

#include "maya/scene/reader/document.hpp"

namespace tendon::importers::ma {

/// One warning, `cause: names`, at the first of the nodes. None if there are none.
void warn_of_nodes(const Document& document, std::span<const NodeId> nodes, std::string_view cause,
                   Report& report);

/// The same as a note.
void note_nodes(const Document& document, std::span<const NodeId> nodes, std::string_view remark,
                Report& report);

/// A warning that reads `the mesh "name" predicate`.
void warn_of_mesh(const Node& shape, std::string_view predicate, Report& report);

}  // namespace tendon::importers::ma
