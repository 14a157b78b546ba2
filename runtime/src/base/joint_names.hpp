#pragma once

// Pairing the joints or the channels of two skeletons by name. The importers share this, so that
// files are merged, bound and retargeted by the same rules.

#include <memory_resource>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace tendon {

/// The name without its namespaces or its DAG path, which is how Maya spells a node's ancestors.
std::string_view unqualified(std::string_view name);

/// Lowers A to Z only, whatever the locale.
std::pmr::string lowered(std::string_view text, std::pmr::memory_resource* memory);

/// What is left of a name when namespaces, DAG paths and case are ignored.
std::pmr::string bare_name(std::string_view name, std::pmr::memory_resource* memory);

struct NamedNode {
  std::string_view name{};
  int parent = -1;  ///< An earlier node, or -1.
};

/// Gives each target whose entry in `source_of` is -1 the source of the same name or, failing that,
/// of the same bare name. Among nodes of one name, their ancestors' names decide, then which
/// parents are paired, and last their order. No source is given out twice. Returns the targets for
/// which only the order decided.
std::pmr::vector<int> pair_names(std::span<const NamedNode> source,
                                 std::span<const NamedNode> target, std::span<int> source_of,
                                 std::pmr::memory_resource* memory);

}  // namespace tendon
