#include "maya/curves/parser.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "maya/common/stray_words.hpp"
#include "maya/common/units.hpp"
#include "text/unicode.hpp"

namespace tendon::importers::maya {
namespace {

constexpr Syntax kSyntax{
    .punctuation = "{};", .slash_comments = true, .hash_comments = true, .strings = true};

// In the order of `Quantity`.
constexpr auto kUnitExamples = std::to_array<std::string_view>(
    {"", "a linear unit, such as cm", "an angular unit, such as deg", "a time unit, such as film"});

std::size_t read_choice(Reader& in, std::span<const std::string_view> choices) {
  const auto found = std::ranges::find(choices, in.string());
  if (found != choices.end()) return found - choices.begin();
  std::string listed;
  for (const std::string_view choice : choices) {
    listed.append(listed.empty() ? "" : ", ").append(choice);
  }
  in.fail(fmt::format("expected one of {}; found {}", listed, describe(in.last())));
}

// A key starts with a number.
bool starts_statement(std::string_view word) {
  constexpr auto kKeywords = std::to_array<std::string_view>({"animVersion",
                                                              "atomVersion",
                                                              "mayaVersion",
                                                              "mayaSceneFile",
                                                              "offlineFile",
                                                              "timeUnit",
                                                              "linearUnit",
                                                              "angularUnit",
                                                              "startTime",
                                                              "endTime",
                                                              "startUnitless",
                                                              "endUnitless",
                                                              "anim",
                                                              "animData",
                                                              "input",
                                                              "output",
                                                              "weighted",
                                                              "inputUnit",
                                                              "outputUnit",
                                                              "tangentAngleUnit",
                                                              "preInfinity",
                                                              "postInfinity",
                                                              "keys",
                                                              "static",
                                                              "cached",
                                                              "dagNode",
                                                              "shape",
                                                              "node",
                                                              "animLayer",
                                                              "animLayers",
                                                              "offlineFileData",
                                                              "}"});
  return std::ranges::count(kKeywords, word) > 0 || parse_real(word);
}

[[noreturn]] void fail_unit(const Reader& in, std::string_view word, Quantity quantity) {
  const std::string_view wanted = kUnitExamples.at(static_cast<std::size_t>(quantity));
  in.fail_at(word, fmt::format("expected {}, found {}", wanted, describe(word)));
}

}  // namespace

struct Parser::Block {
  bool driven = false;
  bool weighted = false;
  Quantity output = Quantity::kLength;
  std::string_view input_unit{};
  std::string_view output_unit{};
  double radians_per_tangent_unit = 0;
  Infinity before = Infinity::kConstant;
  Infinity after = Infinity::kConstant;
  std::vector<Key> keys{};  // As written, with an angle and a weight in place of each handle.
};

double to_number(const Reader& in, std::string_view token) {
  constexpr double kLargest = 1e15;
  const auto value = parse_real(token);
  if (!value) in.fail_at(token, explain_bad_real(token));
  if (std::abs(*value) > kLargest) in.fail_at(token, describe(token) + " is too large");
  return *value;
}

Track sampled_track(std::string attribute, double first_frame, std::span<const double> values) {
  const Tangent out = is_choice(attribute) ? Tangent::kStep : Tangent::kLinear;
  std::vector<Key> keys;
  keys.reserve(values.size());
  for (const double value : values) {
    keys.push_back({first_frame + static_cast<double>(keys.size()), value, Tangent::kLinear, out});
  }
  return {std::move(attribute), build_curve(keys, false), Source::kSamples};
}

std::string_view unquoted(std::string_view word) {
  const bool quoted = word.size() >= 2 && word.front() == '"' && word.back() == '"';
  return quoted ? word.substr(1, word.size() - 2) : word;
}

Parser::Parser(File file, const Context& context)
    : document{.text = std::make_shared<const Text>(
                   Text{std::move(file), context}.with_plain_spaces())},
      in{*document.text, kSyntax},
      report_{context.report} {}

std::string_view Parser::peek() {
  if (in.last() == ";") skip_stray_words(in, starts_statement, report_);
  while (in.peek().starts_with('/')) {
    in.next();
    in.until("\n");
  }
  return in.peek();
}

std::span<const std::string_view> Parser::read_words() {
  words_.clear();
  while (in.next("\";\"") != ";") {
    if (in.last() == "{" || in.last() == "}") {
      in.fail("expected \";\", found " + describe(in.last()));
    }
    words_.push_back(in.last());
  }
  return words_;
}

void Parser::warn_once(std::string_view where, const std::string& cause) {
  constexpr std::size_t kMostWarnings = 100;
  if (warned_.size() > kMostWarnings || !warned_.insert(cause).second) return;
  report_.warn(document.place(where),
               warned_.size() > kMostWarnings ? "further warnings are not shown" : cause);
}

void Parser::read_header(std::string_view version_word,
                         std::span<const std::string_view> body_words) {
  if (peek().starts_with("%YAML") || peek() == "AnimationClip:" || peek() == "---") {
    in.fail_at(peek(), "this is a Unity animation clip (YAML), not a Maya curve file");
  }
  const std::string_view first = peek();
  const auto is_body = [&] { return peek().empty() || std::ranges::count(body_words, peek()) > 0; };
  if (first != "mayaVersion" && first != version_word && !first.ends_with("Unit")) {
    in.expect(version_word);
  }
  bool has_version = false;
  while (!is_body()) {
    has_version = has_version || peek() == version_word;
    read_header_statement();
  }
  if (!has_version) in.fail_at(first, fmt::format("the header lacks \"{}\"", version_word));
  if (document.start && document.end && *document.end < *document.start) {
    in.fail_at(first,
               fmt::format("endTime {} is before startTime {}", *document.end, *document.start));
  }
}

void Parser::read_header_statement() {
  const std::string_view word = in.next();
  if (word == "animVersion" || word == "atomVersion") {
    const double version = in.real();
    if (version < 1 || version > 1.1) {
      warn_once(in.last(), fmt::format("version {} is unknown; read as 1.1", version));
    }
    flag_count_ = word == "animVersion" && version == 1 ? 2 : 3;
  } else if (word == "mayaVersion") {
    tangents_in_internal_units_ = unquoted(in.until(";\n")).starts_with("2.");
  } else if (word == "mayaSceneFile") {
    in.until(";\n");
  } else if (word == "offlineFile") {
    document.edits = {.announcement = word, .file_name = unquoted(in.until(";\n"))};
  } else if (word == "timeUnit") {
    read_time_unit();
  } else if (word == "linearUnit") {
    document.units.centimetres = read_unit(Quantity::kLength);
  } else if (word == "angularUnit") {
    document.units.radians = read_unit(Quantity::kAngle);
  } else if (word == "startTime" || word == "endTime") {
    (word == "startTime" ? document.start : document.end) = to_number(in, in.next("a frame"));
  } else if (word == "startUnitless" || word == "endUnitless") {
    in.real();  // The range of Maya's clipboard, which no value depends on.
  } else {
    return skip_unknown_statement();
  }
  in.expect(";");
}

void Parser::read_time_unit() {
  if (in.peek() == "Unknown") {
    warn_once(in.until(";\n"), "the exporter had no name for the frame rate; read as 24 a second");
  } else {
    const auto rate = frames_per_second(in.string());
    if (!rate) fail_unit(in, in.last(), Quantity::kTime);
    document.units.frames_per_second = *rate;
  }
  has_time_unit_ = true;
}

void Parser::skip_unknown_statement() {
  const std::string_view word = in.last();
  if (word == "{" || word == "}") in.fail("expected a keyword, found " + describe(word));
  if (word == ";") return;
  read_words();
  warn_once(word, "skipped the unknown keyword " + describe(word));
}

double Parser::read_unit(Quantity quantity) { return unit_named(in.next("a unit"), quantity); }

// In centimetres, radians or seconds.
double Parser::unit_named(std::string_view word, Quantity quantity) const {
  const std::string_view name = unquoted(word);
  if (name.empty() || lower_case(name) == "unitless" || quantity == Quantity::kUnitless) {
    return document.units.size_of(quantity);
  }
  const auto size = quantity == Quantity::kLength  ? centimetres_per_unit(name)
                    : quantity == Quantity::kAngle ? radians_per_unit(name)
                                                   : frames_per_second(name);
  if (!size) fail_unit(in, word, quantity);
  return quantity == Quantity::kTime ? 1 / *size : *size;
}

void Parser::read_block_statement(Block& block) {
  const std::string_view word = in.next("\"}\"");
  if (word == "keys") {
    in.expect("{");
    while (peek() != "}") block.keys.push_back(read_key());
    return in.expect("}");
  }
  if (word == "input") {
    block.driven = read_choice(in, std::to_array<std::string_view>({"time", "unitless"})) == 1;
  } else if (word == "output") {
    block.output = static_cast<Quantity>(read_choice(in, kQuantityNames));
  } else if (word == "weighted") {
    block.weighted = in.integer() != 0;
  } else if (word == "inputUnit" || word == "outputUnit") {
    in.string();
    (word == "inputUnit" ? block.input_unit : block.output_unit) = in.last();
  } else if (word == "tangentAngleUnit") {
    block.radians_per_tangent_unit = read_unit(Quantity::kAngle);
  } else if (word == "preInfinity" || word == "postInfinity") {
    (word == "preInfinity" ? block.before : block.after) =
        static_cast<Infinity>(read_choice(in, kInfinityNames));
  } else {
    return skip_unknown_statement();
  }
  in.expect(";");
}

Tangent Parser::to_tangent(std::string_view word) {
  const auto tangent = tangent_named(unquoted(word));
  if (!tangent && parse_real(word)) {
    in.fail_at(word, "expected a tangent type, found " + describe(word));
  }
  const Tangent stand_in = stand_in_for(tangent.value_or(Tangent::kGlobal));
  if (stand_in != tangent) {
    warn_once(word, fmt::format("{} tangents cannot be reproduced outside Maya; read as {}",
                                describe(word), name_of(stand_in)));
  }
  return stand_in;
}

Key Parser::read_key() {
  const std::string_view start = in.peek();
  std::span words = read_words();
  if (words.size() < 4) in.fail_at(start, "a key needs an input, a value and two tangent types");
  Key key{to_number(in, words[0]), to_number(in, words[1]), to_tangent(words[2]),
          to_tangent(words[3])};
  words = words.subspan(4);
  for (const std::string_view word : words) to_number(in, word);

  // Converters mix up the versions, but a key's length tells whether it has the third flag.
  const std::size_t fixed =
      (key.in == Tangent::kFixed ? 2 : 0) + (key.out == Tangent::kFixed ? 2 : 0);
  if (words.size() < fixed + 2) {
    in.fail_at(start, "a key needs its flags, then an angle and a weight for each fixed tangent");
  }
  const bool surplus = words.size() > fixed + 3;
  if (surplus) warn_once(start, "a key has more numbers than its tangents use; skipped the rest");
  words = words.subspan(surplus ? flag_count_ : words.size() - fixed);
  const auto read_pair = [&] {
    const glm::dvec2 pair{to_number(in, words[0]), to_number(in, words[1])};
    words = words.subspan(2);
    return pair;
  };
  if (key.in == Tangent::kFixed) key.in_handle = read_pair();
  if (key.out == Tangent::kFixed) key.out_handle = read_pair();
  return key;
}

// The angle lies in the plane of the header's frames and units, whatever the curve's own are.
glm::dvec2 Parser::to_handle(glm::dvec2 polar, const Block& block, double unit) const {
  const double angle = polar.x * block.radians_per_tangent_unit;
  const double length = block.weighted ? polar.y : 1;
  const glm::dvec2 handle{length * std::cos(angle), length * std::sin(angle)};
  if (!tangents_in_internal_units_) return handle;
  return handle * glm::dvec2{block.driven ? 1 : document.units.frames_per_second, 1 / unit};
}

// As when keys are set in Maya, their order is free and a later one replaces an earlier one.
void Parser::sort_keys(std::vector<Key>& keys, std::string_view where) {
  std::ranges::stable_sort(keys, {}, &Key::input);
  std::size_t kept = 0;
  for (const Key& key : keys) {
    if (kept > 0 && key.input - keys[kept - 1].input <= 1e-9 * std::max(1.0, std::abs(key.input))) {
      warn_once(where, "two keys of a curve share their input; kept the later one");
      --kept;
    }
    keys[kept++] = key;
  }
  keys.resize(kept);
}

std::optional<Track> Parser::read_anim_data(std::string_view attribute) {
  peek();
  in.expect("animData");
  const std::string_view where = in.last();
  in.expect("{");
  Block block{.radians_per_tangent_unit = document.units.radians};
  while (peek() != "}") read_block_statement(block);
  in.expect("}");
  if (block.keys.empty()) {
    warn_once(where, "skipped a curve without keys");
    return std::nullopt;
  }
  if (!has_time_unit_ && !block.driven && block.keys.size() > 1) {
    warn_once(where, "the header has no timeUnit; read as 24 frames a second");
  }

  // Converters mislabel scales and rotations as lengths, so a known attribute has the last word.
  const auto slot = slot_named(attribute);
  const Quantity quantity = slot ? quantity_of(slot->part) : block.output;
  const double unit = document.units.size_of(quantity);
  const double own_unit =
      quantity == block.output ? unit_named(block.output_unit, quantity) / unit : 1;
  const Quantity input = block.driven ? Quantity::kUnitless : Quantity::kTime;
  const double input_unit = unit_named(block.input_unit, input) / document.units.size_of(input);
  for (Key& key : block.keys) {
    key.input *= input_unit;
    key.value *= own_unit;
    key.in_handle = to_handle(key.in_handle, block, unit);
    key.out_handle = to_handle(key.out_handle, block, unit);
  }
  sort_keys(block.keys, where);

  Track track{.attribute = slot ? name_of(*slot) : std::string{attribute},
              .curve = build_curve(block.keys, block.weighted, unit),
              .quantity = quantity,
              .own_units = {input_unit, own_unit},
              .where = where};
  track.curve.before = block.before;
  track.curve.after = block.after;
  if (block.driven) track.curve.driver.emplace();
  return track;
}

}  // namespace tendon::importers::maya
