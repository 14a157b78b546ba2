#include "maya/scene/node_warning.hpp"

#include <algorithm>

#include "text/name_list.hpp"

namespace tendon::importers::ma {
namespace {

constexpr std::string_view kCauses = "{}";

template <class Nodes>
std::string names_of(const Document& document, const Nodes& nodes) {
  NameList names;
  for (const NodeId id : nodes) names.add(document[id].name);
  return names.text();
}

std::string with_names(std::string_view text, const Document& document,
                       std::span<const NodeId> nodes) {
  return std::string{text} + ": " + names_of(document, nodes);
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

void MeshWarnings::add(NodeId shape, std::string_view predicate, std::span<const NodeId> causes) {
  if (causes.empty() && predicate.find(kCauses) != std::string_view::npos) return;
  auto fault = std::ranges::find(faults_, predicate, &Fault::predicate);
  if (fault == faults_.end()) fault = faults_.insert(fault, Fault{std::string{predicate}});
  fault->shapes.insert(shape);
  fault->causes.insert(causes.begin(), causes.end());
}

void MeshWarnings::give(Report& report) const {
  for (const Fault& fault : faults_) {
    std::string predicate = fault.predicate;
    if (const std::size_t at = predicate.find(kCauses); at != std::string::npos) {
      predicate.replace(at, kCauses.size(), names_of(document_, fault.causes));
    }
    std::string text = fault.shapes.size() == 1 ? "the mesh " : "each of the meshes ";
    text.append(names_of(document_, fault.shapes)).append(" ").append(predicate);
    report.warn(document_[*fault.shapes.begin()].place(), text);
  }
}

}  // namespace tendon::importers::ma
