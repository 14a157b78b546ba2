#include "maya/scene/reader/values.hpp"

#include <algorithm>
#include <charconv>
#include <limits>
#include <map>

#include "maya/scene/transform_stack.hpp"
#include "scene/transform.hpp"
#include "text/unicode.hpp"

namespace tendon::importers::ma {
namespace {

struct Subscript {
  int first = 0;
  int count = 1;
};

// "4" or "4:9".
std::optional<Subscript> parse_subscript(std::string_view text) {
  const char* end = text.data() + text.size();
  int first = 0;
  auto result = std::from_chars(text.data(), end, first);
  int last = first;
  if (result.ec == std::errc{} && result.ptr != end && *result.ptr == ':') {
    result = std::from_chars(result.ptr + 1, end, last);
  }
  constexpr int kLargest = 1'000'000'000;  // So that an index plus a count is still an int.
  const bool sane = first >= -1 && last >= first && last <= kLargest;
  if (result.ec != std::errc{} || result.ptr != end || !sane) return std::nullopt;
  return Subscript{first, last - first + 1};
}

std::optional<bool> parse_boolean(std::string_view word) {
  if (word == "yes" || word == "on" || word == "true") return true;
  if (word == "no" || word == "off" || word == "false") return false;
  return std::nullopt;
}

}  // namespace

// Paths are short and many, so one plain loop beats the searches of `string_view`.
Plug::Plug(std::string_view path) {
  std::size_t start = 0;
  std::size_t length = 0;
  for (std::size_t i = 0; i < path.size(); ++i) {
    if (path[i] == '.') start = i + 1;
    if (path[i] != '[') {
      length = i + 1 - start;
      continue;
    }
    const std::size_t open = i;
    while (i < path.size() && path[i] != ']') ++i;
    const auto subscript = parse_subscript(path.substr(open + 1, i - open - 1));
    if (i == path.size() || !subscript) return;
    depth = std::min(depth + 1, static_cast<int>(indices.size()));
    indices[depth - 1] = subscript->first;
    count = std::max(count, subscript->count);
  }
  name = path.substr(start, length);
}

bool is_flag(std::string_view token) {
  // "-inf" and "-nan" are bad numbers, and should be reported as that.
  return token.size() > 1 && token[0] == '-' && token[1] >= 'a' && token[1] <= 'z' &&
         token != "-inf" && !token.starts_with("-nan");
}

std::string_view skip_flags(Reader& in) {
  std::string_view type;
  while (is_flag(in.peek())) {
    const std::string_view flag = in.next();
    if (Name{"-av", "-alteredValue"}.is(flag) || Name{"-c", "-clamp"}.is(flag)) continue;
    const std::string_view value = in.string();
    if (Name{"-typ", "-type"}.is(flag)) type = unquote(value);
  }
  return type;
}

std::string_view read_text(Reader& in, std::string& joined) {
  if (!in.accept("(")) return in.string();
  joined.clear();
  do {
    joined += in.string();
  } while (in.accept("+"));
  in.expect(")");
  return joined;
}

std::string unescape(std::string_view text) {
  std::string result;
  for (std::size_t i = 0; i < text.size(); ++i) {
    const bool escaped = text[i] == '\\' && i + 1 < text.size();
    const char c = text[escaped ? ++i : i];
    const std::size_t control = escaped ? std::string_view{"nrt"}.find(c) : std::string_view::npos;
    result += control == std::string_view::npos ? c : "\n\r\t"[control];
  }
  return result;
}

std::string_view unquote(std::string_view word) {
  const bool quoted = word.size() >= 4 && word.starts_with("\\\"") && word.ends_with("\\\"");
  return quoted ? word.substr(2, word.size() - 4) : word;
}

Values::Values(const Setting& setting)
    : in_{*setting.origin->text, setting.origin->quoted ? kQuotedMel : kMel, setting.values},
      quoted_{setting.origin->quoted},
      type_{skip_flags(in_)} {}

double Values::number() {
  if (in_.at_end()) in_.fail("expected another number before the end of the statement");
  const std::string_view token = in_.next();
  if (const auto value = parse_real(token)) return *value;
  if (const auto value = parse_boolean(token)) return *value ? 1 : 0;
  in_.fail(explain_bad_real(token));
}

glm::dvec3 Values::triple() { return {number(), number(), number()}; }

glm::dmat4 Values::matrix() {
  if (in_.accept("\"xform\"") || in_.accept("\\\"xform\\\"")) return transform_matrix();
  // Maya's rows, for row vectors, are the columns of the same matrix for column vectors.
  glm::dmat4 matrix{1};
  for (int i = 0; i < 16; ++i) matrix[i / 4][i % 4] = number();
  return matrix;
}

glm::dmat4 Values::transform_matrix() {
  const auto quaternion = [&] {
    const glm::dvec3 axis = triple();
    return glm::normalize(glm::dquat{number(), axis});
  };
  TransformStack stack;
  stack.scale = triple();
  const glm::dvec3 angles = triple();
  stack.rotation = from_euler(angles, rotate_order(number()));
  stack.translation = triple();
  stack.shear = triple();
  stack.scale_pivot = triple();
  stack.scale_pivot_translation = triple();
  stack.rotate_pivot = triple();
  stack.rotate_pivot_translation = triple();
  stack.axis = quaternion();
  stack.orient = quaternion();
  const glm::dvec3 compensation = triple();
  if (number() != 0) stack.compensation = compensation;
  return stack.matrix();
}

std::string Values::string() {
  if (!quoted_) {
    std::string joined;
    return unescape(read_text(in_, joined));
  }
  return unescape(unescape(unquote(in_.until({}))));
}

std::vector<IndexRange> Values::components(std::string_view kind, std::size_t size) {
  std::vector<IndexRange> ranges;
  for (std::size_t left = in_.count("components", std::numeric_limits<int>::max()); left > 0;
       --left) {
    const std::string_view item = unquote(in_.string());
    if (item.substr(0, item.find('[')) != kind || size == 0) continue;
    if (item.ends_with("[*]")) {
      ranges.push_back({0, size - 1});
      continue;
    }
    const Plug plug{item};
    if (plug.depth != 1 || plug.name.empty() || plug.first() < 0) {
      in_.fail("expected a component such as \"vtx[0:7]\", found " + describe(item));
    }
    const auto first = static_cast<std::size_t>(plug.first());
    if (first < size) ranges.push_back({first, std::min(first + plug.count, size) - 1});
  }
  return ranges;
}

void Values::expect_end() {
  if (!empty()) in_.fail_at(in_.peek(), "expected \";\", found " + describe(in_.peek()));
}

double stored_number(const Node& node, const Name& name, double otherwise) {
  for_each_setting(node, name, [&](const Plug&, Values& values, const Setting&) {
    otherwise = values.number();
  });
  return otherwise;
}

std::string stored_string(const Node& node, const Name& name) {
  std::string text;
  for_each_setting(node, name,
                   [&](const Plug&, Values& values, const Setting&) { text = values.string(); });
  return text;
}

std::optional<int> component_named(std::string_view attribute, const Name& name,
                                   std::string_view letters) {
  if (attribute.empty()) return std::nullopt;
  const std::string_view stem = attribute.substr(0, attribute.size() - 1);
  std::size_t index = stem == name.full ? letters.find(attribute.back()) : std::string::npos;
  if (index == std::string::npos && stem == name.brief) {
    index = lower_case(letters).find(attribute.back());
  }
  return index == std::string::npos ? std::nullopt : std::optional{static_cast<int>(index)};
}

glm::dvec3 stored_vector(const Node& node, const Name& name, std::string_view letters,
                         glm::dvec3 otherwise) {
  for (const Setting& setting : node.settings) {
    const std::string_view attribute = Plug{setting.plug}.name;
    const std::optional<int> component = component_named(attribute, name, letters);
    if (!component && !name.is(attribute)) continue;
    Values values{setting};
    const int end = component ? *component + 1 : static_cast<int>(letters.size());
    for (int i = component.value_or(0); i < end && !values.empty(); ++i) {
      otherwise[i] = values.number();
    }
  }
  return otherwise;
}

std::size_t element_limit(const Node& node) {
  std::size_t characters = 0;
  for (const Setting& setting : node.settings) characters += setting.values.size() + 1;
  return characters / 2;
}

std::vector<Connection> inputs_of(const Node& node, const Name& name) {
  // From the last statement back, so that a break cancels only what came before it.
  std::map<std::pair<NodeId, std::array<int, 3>>, int> breaks;
  std::vector<Connection> inputs;
  for (std::size_t i = node.inputs.size(); i-- > 0;) {
    const Connection& input = node.inputs[i];
    if (!name.is(Plug{input.plug}.name)) continue;
    int& pending = breaks[{input.from.node, Plug{input.from.plug}.indices}];
    if (input.breaks) {
      ++pending;
    } else if (pending > 0) {
      --pending;
    } else {
      inputs.push_back(input);
    }
  }
  std::ranges::reverse(inputs);
  return inputs;
}

Endpoint source_of(const Node& node, const Name& name) {
  const std::vector<Connection> inputs = inputs_of(node, name);
  return inputs.empty() ? Endpoint{} : inputs.back().from;
}

}  // namespace tendon::importers::ma
