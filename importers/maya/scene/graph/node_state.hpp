#pragma once

// One node's statements, read through its type: a value and a source for each attribute.

#include <map>

#include "maya/scene/graph/schema.hpp"

namespace tendon::importers::ma {

using StepId = int;
inline constexpr StepId kNoStep = -1;

struct Address {
  const Attribute* attribute = nullptr;  ///< Null if the node has none of that name.
  int index = 0;
  int component = -1;  ///< -1 for all of them.

  [[nodiscard]] const std::string& full_name() const {
    return (component < 0 ? attribute->name : attribute->components[component]).full;
  }
};

/// One element of an attribute.
struct Slot {
  /// What feeds one component.
  struct Feed {
    const Connection* connection = nullptr;
    StepId driver = kNoStep;  ///< Takes the place of the connection; see `Graph::drive`.
    bool whole = false;       ///< The connection or the driver feeds every component at once.
  };

  glm::dvec4 numbers{0};
  std::unique_ptr<glm::dmat4> matrix{};
  std::array<Feed, 4> feeds{};
  StepId computed = kNoStep;  ///< The step that runs the attribute's rule, once it is needed.
  bool is_set = false;        ///< A statement gave it a value or a source.
};

class NodeState {
 public:
  explicit NodeState(const Node& node);

  [[nodiscard]] Address locate(const Plug& plug) const;
  [[nodiscard]] Address locate(std::string_view name, int index) const;

  [[nodiscard]] const Slot* find(const Address& address) const;
  Slot& slot(const Address& address);
  /// The numbers that the file sets, or else the attribute's defaults.
  [[nodiscard]] glm::dvec4 stored(const Address& address) const;
  /// The elements of an array that have a value or a source, rising.
  [[nodiscard]] std::vector<int> indices(const Attribute* attribute) const;
  /// Empty if the element has no alias.
  [[nodiscard]] std::string_view alias(const Address& address) const;

  [[nodiscard]] std::string_view caveat() const { return caveat_; }
  /// If not empty, the node has none of its type's attributes, for this reason.
  [[nodiscard]] const std::string& obstacle() const { return obstacle_; }

 private:
  using Key = std::pair<const Attribute*, int>;

  void add_attributes(const Node& node);
  void read_aliases(Values& values);
  void read(const Setting& setting);
  void read_element(Values& values, const Address& address, const Origin& origin);
  void connect(const Connection& connection);

  const NodeType* type_;
  AttributeSet added_;
  std::map<std::string_view, Address> aliased_;
  std::map<Key, std::string_view> aliases_;
  std::map<Key, Slot> slots_;
  std::string_view caveat_;
  std::string obstacle_;
};

}  // namespace tendon::importers::ma
