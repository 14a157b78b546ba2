#pragma once

// Attribute paths, and the values that `setAttr` gives them.

#include <array>

#include "maya/scene/reader/document.hpp"
#include "text/reader.hpp"

namespace tendon::importers::ma {

inline constexpr Syntax kMel{.punctuation = ";(){},",
                             .slash_comments = true,
                             .strings = true,
                             .escapes = true,
                             .decimal_commas = true};

/// For MEL inside a string, where quotes have backslashes and stay part of their word.
inline constexpr Syntax kQuotedMel{.punctuation = "{},", .decimal_commas = true};

/// The two spellings of an attribute or a flag.
struct Name {
  std::string_view brief{};
  std::string_view full{};

  [[nodiscard]] bool is(std::string_view word) const { return word == brief || word == full; }
};

/// A path such as `wl[4].w[0:2]`. No two attributes of a node share a name, so the last name and
/// the indices on the way say all that there is to say.
struct Plug {
  std::string_view name{};  ///< Empty if the path is malformed.
  std::array<int, 3> indices{};
  int depth = 0;  ///< How many indices the path has.
  int count = 1;  ///< Of the elements in the last `[first:last]`.

  Plug() = default;
  explicit Plug(std::string_view path);

  [[nodiscard]] int first() const { return indices[std::max(depth - 1, 0)]; }
};

bool is_flag(std::string_view token);

/// Skips the flags of `setAttr`. Returns the value of `-type`, if that is among them.
std::string_view skip_flags(Reader& in);

/// A string, a word or a `("a" + "b")`, with escapes left as written. `joined` gives it room.
std::string_view read_text(Reader& in, std::string& joined);

std::string unescape(std::string_view text);

/// The word without the `\"` around it.
std::string_view unquote(std::string_view word);

/// Both ends are included.
struct IndexRange {
  std::size_t first = 0;
  std::size_t last = 0;
};

/// A cursor over the values of a setting, past its flags.
class Values {
 public:
  explicit Values(const Setting& setting);

  [[nodiscard]] bool empty() { return in_.at_end() || is_flag(in_.peek()); }
  [[nodiscard]] Reader& reader() { return in_; }
  [[nodiscard]] std::string_view type() const { return type_; }

  double number();  ///< Also for "yes", "off" and the like.
  glm::dvec3 triple();
  glm::dmat4 matrix();
  std::string string();
  /// From a component list, the ranges of one kind, such as "f" or "vtx", cut off at `size`.
  std::vector<IndexRange> components(std::string_view kind, std::size_t size);
  void expect_end();

 private:
  glm::dmat4 transform_matrix();

  Reader in_;
  bool quoted_;
  std::string_view type_;
};

/// Calls `read(plug, values, setting)` for each setting of an attribute that has values, in order.
template <class Read>
void for_each_setting(const Node& node, const Name& name, Read read) {
  for (const Setting& setting : node.settings) {
    const Plug plug{setting.plug};
    if (!name.is(plug.name)) continue;
    Values values{setting};
    if (!values.empty()) read(plug, values, setting);
  }
}

// The last value that the node's statements give an attribute, whatever is connected to it.
double stored_number(const Node& node, const Name& name, double otherwise);
std::string stored_string(const Node& node, const Name& name);
/// Whether it is set whole or by its components, whose names end in `letters`: "XYZ", "RGB" or
/// "UV".
glm::dvec3 stored_vector(const Node& node, const Name& name, std::string_view letters,
                         glm::dvec3 otherwise);
/// Which of those components `attribute` is, if any.
std::optional<int> component_named(std::string_view attribute, const Name& name,
                                   std::string_view letters);

/// How many elements a dense array of the node can have at most, going by the size of its text.
std::size_t element_limit(const Node& node);

/// Reads the elements that `plug` names into `array`, which grows up to `limit` elements.
template <class Element, class Read>
void read_elements(const Plug& plug, Values& values, std::size_t limit, std::vector<Element>& array,
                   Read read) {
  const auto first = static_cast<std::size_t>(plug.first());
  if (plug.first() < 0 || first >= limit) values.reader().fail("this index is out of range");
  for (std::size_t i = first; i < first + plug.count; ++i) {
    const Element element = read();
    if (i >= array.size()) array.resize(i + 1);
    array[i] = element;
  }
  values.expect_end();
}

/// The connections into an attribute that no later statement breaks, in order.
std::vector<Connection> inputs_of(const Node& node, const Name& name);

/// What feeds an attribute that is no array; no node if nothing does.
Endpoint source_of(const Node& node, const Name& name);

}  // namespace tendon::importers::ma
