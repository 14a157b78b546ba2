#pragma once

#include <set>
#include <span>

#include "maya/scene/reader/document.hpp"

namespace tendon::importers::ma {

/// One warning, `cause: names`, at the first of the nodes. None if there are none.
void warn_of_nodes(const Document& document, std::span<const NodeId> nodes, std::string_view cause,
                   Report& report);

/// The same as a note.
void note_nodes(const Document& document, std::span<const NodeId> nodes, std::string_view remark,
                Report& report);

/// Gathers what is wrong with a scene's meshes, so that all with one fault share one warning.
class MeshWarnings {
 public:
  explicit MeshWarnings(const Document& document) : document_{document} {}

  /// The warning reads `the mesh "name" predicate`. The names of the `causes` take the place of
  /// `{}` in the predicate, and then there is no warning without any.
  void add(NodeId shape, std::string_view predicate, std::span<const NodeId> causes = {});

  /// In the order in which the faults were first met.
  void give(Report& report) const;

 private:
  struct Fault {
    std::string predicate{};
    std::set<NodeId> shapes{};
    std::set<NodeId> causes{};
  };

  const Document& document_;
  std::vector<Fault> faults_;
};

inline constexpr std::string_view kWithoutEffect = "is taken without the effect of: {}";

}  // namespace tendon::importers::ma
