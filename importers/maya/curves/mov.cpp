#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "maya/curves/parser.hpp"

namespace tendon::importers::maya {
namespace {

struct Column {
  std::string node;
  std::string attribute;
  std::vector<double> values{};
};

// A QuickTime movie is a row of boxes: a 32-bit size and then a type.
bool is_quicktime(std::string_view bytes) {
  constexpr auto kBoxes =
      std::to_array<std::string_view>({"ftyp", "moov", "mdat", "wide", "free", "skip", "pnot"});
  return bytes.size() >= 8 && bytes[0] != '#' && bytes[0] != '/' &&
         std::ranges::count(kBoxes, bytes.substr(4, 4)) > 0;
}

std::vector<Column> name_columns(std::span<const std::string> channels, const Place& place) {
  if (channels.empty()) {
    throw ImportError{place,
                      "a .mov file does not name its columns; pass --mov-channels, such as "
                      "--mov-channels hip.translate,hip.rotateY"};
  }
  std::vector<Column> columns;
  std::set<std::pair<std::string, std::string>> seen;
  for (const std::string& channel : channels) {
    const std::size_t dot = channel.rfind('.');
    if (dot == std::string::npos || dot == 0 || dot + 1 == channel.size()) {
      throw ImportError{place, fmt::format("the channel \"{}\" is not node.attribute", channel)};
    }
    // In "hip.translate.translateX" the middle name adds nothing.
    const std::string node = channel.substr(0, channel.find('.'));
    for (const std::string& attribute : scalar_names(channel.substr(dot + 1))) {
      if (!seen.emplace(node, attribute).second) {
        throw ImportError{place, fmt::format("two columns are named {}.{}", node, attribute)};
      }
      columns.push_back({node, attribute});
    }
  }
  return columns;
}

void read_row(Reader& in, std::vector<Column>& columns) {
  const std::string_view start = in.peek();
  std::size_t count = 0;
  do {
    const double value = to_number(in, in.next());
    if (count < columns.size()) columns[count].values.push_back(value);
    ++count;
  } while (!in.at_line_end());
  if (count != columns.size()) {
    in.fail_at(start, fmt::format("this row has {} numbers, but {} channels are named", count,
                                  columns.size()));
  }
}

double frame_rate(const Document& document, const Context& context) {
  const std::optional<double>& rate = context.options.mov_frames_per_second;
  if (!rate) {
    context.report.warn(document.place(),
                        "a .mov file has no frame rate; read as 24 a second. Pass --mov-rate");
  } else if (!(*rate >= 1e-6 && *rate <= 1e9)) {
    throw ImportError{document.place(), fmt::format("{} is not a usable frame rate", *rate)};
  }
  return rate.value_or(document.units.frames_per_second);
}

}  // namespace

Document parse_mov(File file, const Context& context) {
  if (is_quicktime(file.bytes)) {
    throw ImportError{{file.path}, "this is a QuickTime movie, not a Maya channel move file"};
  }
  Document document{.text = std::make_shared<const Text>(std::move(file), context)};
  std::vector<Column> columns = name_columns(context.options.mov_channels, document.place());
  Reader in{*document.text, {.slash_comments = true, .hash_comments = true}};
  const std::string_view first = in.peek();
  if (in.at_end()) in.fail("the file has no rows");
  while (!in.at_end()) read_row(in, columns);

  document.units.frames_per_second = frame_rate(document, context);
  document.units.centimetres = 0;
  std::map<std::string, std::size_t> indices;
  for (const Column& column : columns) {
    const auto [entry, added] = indices.emplace(column.node, document.nodes.size());
    if (added) document.nodes.push_back({.name = column.node, .where = first});
    document.nodes[entry->second].tracks.push_back(
        sampled_track(column.attribute, 0, column.values));
  }
  return document;
}

}  // namespace tendon::importers::maya
