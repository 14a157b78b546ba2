#include <fmt/format.h>

#include <algorithm>

#include "maya/curves/hierarchy.hpp"
#include "maya/curves/parser.hpp"

namespace tendon::importers::maya {
namespace {

// One `anim` line and the curve that follows it, if any.
struct Entry {
  std::string_view where;
  std::string_view node{};
  Position position{};
  std::int64_t number = 0;  // Counts the curves of one node.
  bool connected = true;
  std::optional<Track> track{};
};

std::int64_t to_integer(const Reader& in, std::string_view token) {
  return Reader{in.text(), {}, token}.integer();
}

Entry read_entry(Parser& parser) {
  Reader& in = parser.in;
  in.expect("anim");
  Entry entry{in.last()};
  const std::span words = parser.read_words();
  if (words.size() != 3 && words.size() != 4 && words.size() != 6) {
    in.fail_at(entry.where,
               "\"anim\" takes a full attribute name, a leaf name and a node name (or one name, or "
               "none), then three whole numbers");
  }
  const std::span numbers = words.last(3);
  entry.position = {to_integer(in, numbers[0]), to_integer(in, numbers[1])};
  entry.number = to_integer(in, numbers[2]);
  entry.connected = words.size() > 3;

  std::string_view attribute;
  if (words.size() == 6) {
    attribute = unquoted(words[1]);
    entry.node = unquoted(words[2]);
  } else if (words.size() == 4 && parser.peek() == "animData") {
    attribute = unquoted(words[0]);
    attribute.remove_prefix(attribute.rfind('.') + 1);
  } else if (words.size() == 4) {
    entry.node = unquoted(words[0]);
    return entry;
  }
  if (parser.peek() == "anim") {
    parser.warn_once(entry.where, "skipped an attribute without animData");
  } else {
    entry.track = parser.read_anim_data(attribute);
  }
  return entry;
}

// Names repeat, so a node ends where its numbers say. Some converters never count curves up.
bool starts_node(const Entry& previous, const Entry& entry, bool curves_are_counted) {
  return !entry.connected || !previous.connected || entry.node != previous.node ||
         entry.position.depth != previous.position.depth ||
         entry.position.children != previous.position.children ||
         (curves_are_counted && entry.number <= previous.number);
}

std::vector<Position> gather_nodes(std::vector<Entry>& entries, std::vector<Node>& nodes) {
  const bool counted = std::ranges::any_of(
      entries, [&](const Entry& entry) { return entry.number != entries.front().number; });
  std::vector<Position> positions;
  std::set<std::pair<std::string, bool>> seen;
  int unconnected = 0;
  for (std::size_t i = 0; i < entries.size(); ++i) {
    Entry& entry = entries[i];
    std::optional<Track>& track = entry.track;
    if (track && !entry.connected) track->attribute = fmt::format("curve{}", ++unconnected);
    const std::pair key{track ? track->attribute : "", track && track->curve.driver};
    if (i == 0 || starts_node(entries[i - 1], entry, counted) || seen.contains(key)) {
      nodes.push_back({.name = std::string{entry.node}, .where = entry.where});
      positions.push_back(entry.position);
      seen.clear();
    }
    if (!track) continue;
    seen.insert(key);
    nodes.back().tracks.push_back(std::move(*track));
  }
  return positions;
}

// The format does not say what a node is. A loner without a transform's attributes, such as a
// blend shape, is none.
void classify(std::vector<Node>& nodes) {
  for (std::size_t i = 0; i < nodes.size(); ++i) {
    Node& node = nodes[i];
    const bool has_child = i + 1 < nodes.size() && nodes[i + 1].parent == static_cast<int>(i);
    const bool is_placeholder = node.tracks.empty() && !node.name.empty();
    node.is_transform = node.parent >= 0 || has_child || is_placeholder ||
                        std::ranges::any_of(node.tracks, [](const Track& track) {
                          return track.attribute == "visibility" || slot_named(track.attribute);
                        });
    if (node.is_transform && node.name.empty()) node.name = fmt::format("node{}", i + 1);
  }
}

}  // namespace

Document parse_anim(File file, const Context& context) {
  Parser parser{std::move(file), context};
  parser.read_header("animVersion", std::to_array<std::string_view>({"anim", "animData"}));
  std::vector<Entry> entries;
  while (!parser.peek().empty()) entries.push_back(read_entry(parser));

  Document& document = parser.document;
  const auto parents = clipboard_parents(gather_nodes(entries, document.nodes));
  document.lacks_hierarchy = !parents && document.nodes.size() > 1;
  for (std::size_t i = 0; parents && i < parents->size(); ++i) {
    document.nodes[i].parent = (*parents)[i];
  }
  classify(document.nodes);
  return std::move(document);
}

}  // namespace tendon::importers::maya
