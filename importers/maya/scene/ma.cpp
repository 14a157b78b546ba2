#include "maya/scene/ma.hpp"

#include "maya/scene/extract/scene.hpp"
#include "maya/scene/graph/node_state.hpp"
#include "maya/scene/graph/nodes/anim_curves.hpp"
#include "maya/scene/graph/nodes/transforms.hpp"
#include "maya/scene/reader/statements.hpp"

namespace tendon::importers {
namespace {

using namespace ma;

// For each node, the last attribute that its output was connected to.
std::vector<Endpoint> destinations(const Document& document) {
  std::vector<Endpoint> found(document.size());
  for (NodeId id = 0; id < document.size(); ++id) {
    for (const Connection& input : document[id].inputs) {
      if (!Name{"o", "output"}.is(input.from.plug)) continue;
      found[input.from.node] = input.breaks ? Endpoint{} : Endpoint{id, input.plug};
    }
  }
  return found;
}

std::string attribute_name(const NodeState& state, std::string_view path) {
  const Plug plug{path};
  const Address address = state.locate(plug);
  if (address.attribute == nullptr) return std::string{path};
  if (!state.alias(address).empty()) return std::string{state.alias(address)};
  return address.full_name() + (plug.depth > 0 ? '[' + std::to_string(address.index) + ']' : "");
}

}  // namespace

std::unique_ptr<Document> ma::read_document(File file, const Context& context) {
  auto document = std::make_unique<Document>();
  const std::string path = file.path;
  const std::size_t earlier_warnings = context.report.warnings.size();
  const std::size_t earlier_notes = context.report.notes.size();
  read_scene(*document, std::move(file), context);
  if (document->models.empty() || up_axis(*document) == UpAxis::kY) return document;
  // A scene shows its up axis only after its references, which had to be turned to that axis.
  context.report.warnings.resize(earlier_warnings);
  context.report.notes.resize(earlier_notes);
  document = std::make_unique<Document>();
  read_scene(*document, read_file(path, context.report), context, UpAxis::kZ);
  return document;
}

bool is_maya_scene(const std::string& path) {
  const std::string extension = File{path}.extension();
  return extension == ".ma" || extension == ".mb";
}

Scene read_ma(File file, const Context& context) {
  const std::string clip_name = file.stem();
  return extract_scene(*read_document(std::move(file), context), clip_name, context);
}

std::vector<NamedCurve> list_ma_curves(File file, const Context& context) {
  Document document;
  read_scene(document, std::move(file), context);
  const std::vector<Endpoint> fed = destinations(document);
  std::map<NodeId, NodeState> states;
  std::vector<NamedCurve> curves;
  for (NodeId id = 0; id < document.size(); ++id) {
    auto read = is_anim_curve(document[id]) ? read_anim_curve(document[id]) : std::nullopt;
    if (!read) continue;
    if (read->frames_per_second == 0) read->curve.driver = "";
    const Endpoint end = fed[id].node == kNoNode ? Endpoint{id, "o"} : fed[id];
    const NodeState& state = states.try_emplace(end.node, document[end.node]).first->second;
    curves.push_back(
        {document[end.node].name, attribute_name(state, end.plug), std::move(read->curve)});
  }
  return curves;
}

}  // namespace tendon::importers
