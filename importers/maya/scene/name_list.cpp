#include "maya/scene/name_list.hpp"

namespace tendon::importers::ma {

std::string name_list(std::span<const std::string_view> names) {
  std::string list;
  for (const std::string_view name : names.first(std::min(names.size(), kMostNamesListed))) {
    list.append(list.empty() ? "\"" : ", \"").append(name) += '"';
  }
  return names.size() > kMostNamesListed ? list + " and more" : list;
}

void warn_of_nodes(const Document& document, std::span<const NodeId> nodes, std::string_view cause,
                   Report& report) {
  if (nodes.empty()) return;
  std::vector<std::string_view> names;
  for (const NodeId id : nodes) names.emplace_back(document[id].name);
  report.warn(document[nodes.front()].place(), std::string{cause} + ": " + name_list(names));
}

}  // namespace tendon::importers::ma
