#include "maya/scene/node_warning.hpp"

#include "text/name_list.hpp"

namespace tendon::importers::ma {

void warn_of_nodes(const Document& document, std::span<const NodeId> nodes, std::string_view cause,
                   Report& report) {
  if (nodes.empty()) return;
  NameList names;
  for (const NodeId id : nodes) names.add(document[id].name);
  report.warn(document[nodes.front()].place(), std::string{cause} + ": " + names.text());
}

}  // namespace tendon::importers::ma
