#include "maya/scene/history/separate.hpp"

#include <algorithm>

namespace tendon::importers::ma {
namespace {

// A polyMirror that does not combine its halves tells a polySeparate which faces are the image.
std::vector<std::uint32_t> split_at_faces(const Document& document, const Node& separate,
                                          std::size_t faces) {
  const auto bound = [&](const Name& name) {
    const Endpoint source = source_of(separate, name);
    if (source.node == kNoNode) return stored_number(separate, name, -1);
    return stored_number(document[source.node], {source.plug, source.plug}, -1);
  };
  const double first = bound({"sf", "startFace"});
  const double last = bound({"ef", "endFace"});
  if (first <= 0 || last + 1 != static_cast<double>(faces)) return {};
  std::vector<std::uint32_t> pieces(faces);
  for (std::size_t face = 0; face < faces; ++face) {
    pieces[face] = static_cast<double>(face) < first ? 0 : 1;
  }
  return pieces;
}

// If only some shells were selected, those come first and all the others make one last piece.
void gather_unselected(const Node& separate, std::size_t count,
                       std::vector<std::uint32_t>& shells) {
  std::vector<int> selected;
  for_each_setting(separate, {"rs", "remShells"}, [&](const Plug&, Values& values, const Setting&) {
    selected.resize(values.reader().count("shells", count));
    for (int& shell : selected) shell = values.reader().index("shell", count);
  });
  if (selected.empty()) return;
  std::vector<std::uint32_t> piece_of(count, static_cast<std::uint32_t>(selected.size()));
  for (std::uint32_t piece = 0; piece < selected.size(); ++piece) piece_of[selected[piece]] = piece;
  for (std::uint32_t& shell : shells) shell = piece_of[shell];
}

}  // namespace

std::vector<std::uint32_t> find_pieces(const Document& document, const Node& separate,
                                       const Surface& whole) {
  const Polygons& mesh = whole.polygons;
  if (mesh.faces.empty()) return {};
  if (stored_number(separate, {"uss", "userSpecifiedShells"}, 0) != 0) {
    return split_at_faces(document, separate, mesh.faces.size());
  }
  std::vector<std::uint32_t> shells = find_shells(mesh);
  const std::uint32_t count = std::ranges::max(shells) + 1;
  // Maya records how many shells it found.
  if (stored_number(separate, {"ic", "icount"}, count) != count) return {};
  gather_unselected(separate, count, shells);
  return shells;
}

}  // namespace tendon::importers::ma
