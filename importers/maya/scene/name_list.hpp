#pragma once

#include <span>

#include "maya/scene/reader/document.hpp"

namespace tendon::importers::ma {

inline constexpr std::size_t kMostNamesListed = 12;

/// `"a", "b", "c"` for a message, ending in "and more" if there are too many to read.
std::string name_list(std::span<const std::string_view> names);

/// One warning, `cause: names`, at the first of the nodes. None if there are none.
void warn_of_nodes(const Document& document, std::span<const NodeId> nodes, std::string_view cause,
                   Report& report);

}  // namespace tendon::importers::ma
