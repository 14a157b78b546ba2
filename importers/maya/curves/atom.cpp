#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "maya/curves/hierarchy.hpp"
#include "maya/curves/parser.hpp"
#include "scene/curve.hpp"

namespace tendon::importers::maya {
namespace {

constexpr auto kBodyWords = std::to_array<std::string_view>(
    {"animLayers", "animLayer", "dagNode", "shape", "node", "offlineFileData"});

// Layers that the list leaves out go on top.
std::size_t layer_named(Parser& parser, std::string_view word) {
  constexpr std::size_t kMostLayers = 1000;
  std::vector<Layer>& layers = parser.document.layers;
  const auto found = std::ranges::find(layers, unquoted(word), &Layer::name);
  if (found != layers.end()) return found - layers.begin();
  if (layers.size() == kMostLayers) {
    parser.in.fail_at(word, fmt::format("too many layers; the limit is {}", kMostLayers));
  }
  layers.push_back({.name = std::string{unquoted(word)}});
  return layers.size() - 1;
}

// The numbers between braces. There are none for a string, which Maya does not write.
std::vector<double> read_values(Parser& parser, std::string_view attribute) {
  parser.in.expect("{");
  Reader in{parser.in.text(), {}, parser.in.until("}")};
  parser.in.expect("}");
  const bool must_be_numbers = slot_named(scalar_names(attribute).front()).has_value();
  std::vector<double> values;
  while (!in.at_end()) {
    const std::string_view word = in.next();
    if (must_be_numbers || !values.empty() || parse_real(word)) {
      values.push_back(to_number(in, word));
    } else if (word.size() == 1 && in.at_end()) {
      values.push_back(static_cast<unsigned char>(word.front()));  // A byte, written raw.
    } else {
      parser.warn_once(word, fmt::format("skipped {}, which is not a number", describe(attribute)));
      return {};
    }
  }
  return values;
}

std::size_t cached_frame_count(const Parser& parser, std::string_view keyword) {
  const Document& document = parser.document;
  if (!document.start || !document.end) {
    parser.in.fail_at(keyword, "cached values need startTime and endTime in the header");
  }
  return static_cast<std::size_t>(*document.end - *document.start + 1e-6) + 1;
}

// A static or cached attribute, as one track for each number that it holds.
std::vector<Track> read_unkeyed(Parser& parser, std::string_view keyword,
                                std::string_view attribute) {
  const std::vector<double> values = read_values(parser, attribute);
  if (values.empty()) return {};
  const bool cached = keyword == "cached";
  const std::size_t frames = cached ? cached_frame_count(parser, keyword) : 1;
  std::vector<std::string> names = scalar_names(attribute);
  const bool is_vector = values.size() == 3 * frames || (!cached && values.size() > 1);
  if (names.size() == 1 && !slot_named(attribute) && is_vector && values.size() <= 16 * frames) {
    names.clear();
    while (names.size() < values.size() / frames) {
      names.push_back(fmt::format("{}[{}]", attribute, names.size()));
    }
  }
  if (values.size() != frames * names.size()) {
    parser.in.fail_at(keyword, fmt::format("{} has {} values; expected {}", describe(attribute),
                                           values.size(), frames * names.size()));
  }
  std::vector<Track> tracks;
  std::vector<double> column(frames);
  for (std::size_t i = 0; i < names.size(); ++i) {
    for (std::size_t row = 0; row < frames; ++row) column[row] = values[row * names.size() + i];
    tracks.push_back(sampled_track(names[i], parser.document.start.value_or(0), column));
    tracks.back().where = keyword;
    if (!cached) tracks.back().source = Source::kStatic;
  }
  return tracks;
}

std::vector<Track> read_attribute(Parser& parser) {
  Reader& in = parser.in;
  const std::string_view keyword = in.next("\"}\"");
  if (keyword != "anim" && keyword != "static" && keyword != "cached") {
    in.fail("expected \"anim\", \"static\", \"cached\" or \"}\", found " + describe(keyword));
  }
  const std::span words = parser.read_words();
  if (words.size() != 3 && words.size() != 4) {
    in.fail_at(keyword, describe(keyword) + " takes two names, a number and perhaps a layer");
  }
  to_number(in, words[2]);
  // The first name may be abbreviated; the second never is.
  const std::string_view attribute = unquoted(words[1]);
  const std::size_t layer = words.size() == 4 ? layer_named(parser, words[3]) : 0;

  std::vector<Track> tracks;
  if (keyword != "anim") {
    tracks = read_unkeyed(parser, keyword, attribute);
  } else if (auto track = parser.read_anim_data(attribute)) {
    tracks.push_back(std::move(*track));
  }
  for (Track& track : tracks) track.layer = layer;
  return tracks;
}

Node read_node(Parser& parser, Position& position) {
  Reader& in = parser.in;
  in.expect("{");
  parser.peek();
  Node node{.name = std::string{in.string()}, .where = in.last()};
  position = {in.integer(), in.integer()};
  in.expect(";");
  std::set<std::pair<std::string, std::size_t>> seen;
  while (parser.peek() != "}") {
    for (Track& track : read_attribute(parser)) {
      if (seen.emplace(track.attribute, track.layer).second) {
        node.tracks.push_back(std::move(track));
      } else {
        parser.warn_once(track.where,
                         describe(track.attribute) + " is given twice; kept the first");
      }
    }
  }
  in.expect("}");
  return node;
}

// Returns whether the layer is solo.
bool configure(Layer& layer, const Node& settings, Parser& parser) {
  bool solo = false;
  const std::array<std::pair<std::string_view, bool*>, 6> switches{
      {{"mute", &layer.silent},
       {"solo", &solo},
       {"override", &layer.overrides},
       {"passthrough", &layer.passthrough},
       {"rotationAccumulationMode", &layer.rotates_by_layer},
       {"scaleAccumulationMode", &layer.multiplies_scale}}};
  for (const Track& track : settings.tracks) {
    const auto found = std::ranges::find(switches, std::string_view{track.attribute},
                                         &decltype(switches)::value_type::first);
    const bool animated = !is_constant(track.curve);
    const bool timed = !track.curve.driver;
    if (track.attribute == "weight" && timed) {
      layer.weight = track.curve;
    } else if (track.attribute == "mute" && animated && timed) {
      layer.mute = track.curve;
    } else if (found != switches.end() || track.attribute == "weight") {
      const double value = track.curve.keys.front().value;
      if (found != switches.end()) *found->second = value != 0;
      if (found == switches.end()) layer.weight = constant_curve(value);
      if (animated) {
        parser.warn_once(track.where,
                         fmt::format("cannot animate {} of layer {}; held its first key",
                                     track.attribute, describe(layer.name)));
      }
    }
  }
  return solo;
}

void read_layer_list(Parser& parser) {
  parser.in.expect("{");
  while (!parser.in.accept("}")) {
    parser.in.string();
    layer_named(parser, parser.in.last());
  }
  parser.in.accept(";");
}

// All that follows is Maya ASCII, up to a semicolon of the exporter's own.
void read_embedded_edits(Parser& parser) {
  OfflineEdits& edits = parser.document.edits;
  if (edits.announcement.empty()) edits.announcement = parser.in.last();
  const std::string_view rest = parser.in.rest();
  edits.embedded = rest.substr(0, rest.find_last_not_of(" \t\n") + 1);
  if (edits.embedded.ends_with("\n;")) edits.embedded.remove_suffix(1);
}

}  // namespace

Document parse_atom(File file, const Context& context) {
  Parser parser{std::move(file), context};
  parser.read_header("atomVersion", kBodyWords);
  Document& document = parser.document;
  std::vector<Position> positions;
  std::vector<int> transforms;
  std::set<std::size_t> solos;
  while (!parser.peek().empty()) {
    const std::string_view word = parser.in.next();
    if (std::ranges::count(kBodyWords, word) == 0) {
      parser.in.fail("expected \"dagNode\", \"shape\", \"node\" or \"animLayer\", found " +
                     describe(word));
    }
    if (word == "offlineFileData") {
      read_embedded_edits(parser);
      break;
    }
    if (word == "animLayers") {
      read_layer_list(parser);
      continue;
    }
    Position position;
    Node node = read_node(parser, position);
    if (word == "animLayer") {
      const std::size_t layer = layer_named(parser, node.where);
      if (configure(document.layers[layer], node, parser)) solos.insert(layer);
      continue;
    }
    node.is_transform = word == "dagNode";
    if (node.is_transform) {
      positions.push_back(position);
      transforms.push_back(static_cast<int>(document.nodes.size()));
    }
    document.nodes.push_back(std::move(node));
  }

  const std::vector<int> parents = parents_by_depth(positions);
  for (std::size_t i = 0; i < parents.size(); ++i) {
    if (parents[i] >= 0) document.nodes[transforms[i]].parent = transforms[parents[i]];
  }
  document.layers.front().overrides = true;
  for (std::size_t i = 1; !solos.empty() && i < document.layers.size(); ++i) {
    if (!solos.contains(i)) document.layers[i].silent = true;
  }
  return std::move(document);
}

}  // namespace tendon::importers::maya
