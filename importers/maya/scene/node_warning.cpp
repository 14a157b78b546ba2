#include "maya/scene/node_warning.hpp"

#include "text/name_list.hpp"

namespace tendon::importers::ma {
namespace {

std::string with_names(std::string_view text, const Document& document,
                       std::span<const NodeId> nodes) {
  NameList names;
  for (const NodeId id : nodes) names.add(document[id].name);
  return std::string{text} + ": " + names.text();
}

}  // namespace

void warn_of_nodes(const Document& document, std::span<const NodeId> nodes, std::string_view cause,
                   Report& report) {
  if (nodes.empty()) return;
  report.warn(document[nodes.front()].place(), with_names(cause, document, nodes));
}

void note_nodes(const Document& document, std::span<const NodeId> nodes, std::string_view remark,
                Report& report) {
  if (nodes.empty()) return;
  report.note(document[nodes.front()].place(), with_names(remark, document, nodes));
}

void warn_of_mesh(const Node& shape, std::string_view predicate, Report& report) {
  report.warn(shape.place(), "the mesh \"" + shape.name + "\" " + std::string{predicate});
}

}  // namespace tendon::importers::ma
