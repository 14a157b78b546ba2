#pragma once

// The table of node types. A type lists the attributes that bear on a pose, and gives each output a
// rule: a short function that asks for the inputs it needs and returns the formula over them.

#include <memory>
#include <unordered_map>

#include "maya/scene/graph/mode.hpp"
#include "maya/scene/graph/program.hpp"
#include "maya/scene/reader/values.hpp"

namespace tendon::importers::ma {

class Inputs;
using Rule = std::function<Formula(const Inputs&)>;

enum class Kind : std::uint8_t {
  kPlain,
  kWhole,  ///< A boolean, an enum or an integer.
  kLength,
  kAngle,
  kTime,
  kMatrix,
  kAny,  ///< Takes the type of what it is connected to.
};

/// The size of the file's unit for this kind, in centimetres, radians or seconds.
double unit_of(Kind kind, const Origin& origin);

/// Every attribute may be an array, or lie in one.
struct Attribute {
  struct Spelling {
    std::string brief{};
    std::string full{};
  };

  Spelling name{};
  Kind kind = Kind::kPlain;
  std::vector<Spelling> components{};
  glm::dvec4 initial{0};
  Rule rule{};

  [[nodiscard]] int width() const { return std::max(static_cast<int>(components.size()), 1); }

  Attribute initially(double all) && { return std::move(*this).initially(glm::dvec3{all}); }
  Attribute initially(const glm::dvec3& values) &&;
  Attribute computed_by(Rule how) &&;
  /// Names the components by patterns in which `?` stands for each of `letters`.
  Attribute split(const Name& pattern,
                  std::initializer_list<std::string_view> letters = {"X", "Y", "Z"}) &&;
};

Attribute number(const Name& name, Kind kind = Kind::kPlain);
Attribute whole(const Name& name);  ///< Rounds what drives it.
Attribute triple(const Name& name, Kind kind = Kind::kPlain);
Attribute color(const Name& name);
Attribute quaternion(const Name& name);
Attribute matrix(const Name& name);

/// An enum attribute, with the mode that it has unless the file says otherwise.
template <class Enum>
Attribute enumeration(const Name& name, Enum initial) {
  return whole(name).initially(number_of(initial));
}

/// The mode that the file has for an enum attribute, whatever is connected to it.
template <class Enum>
Enum stored_mode(const Node& node, const Name& name, Enum initial) {
  return mode_numbered<Enum>(stored_number(node, name, number_of(initial)));
}

/// Attributes by any of their names or their components'.
class AttributeSet {
 public:
  struct Entry {
    const Attribute* attribute = nullptr;
    int component = -1;  ///< -1 for all of them.
  };

  void add(Attribute attribute);
  [[nodiscard]] Entry find(std::string_view name) const;

 private:
  std::vector<std::unique_ptr<const Attribute>> attributes_;
  std::unordered_map<std::string_view, Entry> by_name_;
};

/// What "nodeState", which every node has, makes of its outputs.
enum class Evaluation : std::uint8_t { kNormal, kHasNoEffect, kBlocking };

Evaluation evaluation_numbered(double node_state);

/// The attributes that a node of any type has.
const AttributeSet& common_attributes();

/// Says why a node's results cannot be trusted, in words that follow its name; empty if they can.
using Caveat = std::string_view (*)(const Node&);

/// The same for why one node cannot be evaluated at all, though others of its type can.
using Obstacle = std::string (*)(const Node&);

struct NodeType {
  AttributeSet attributes{};
  Caveat caveat = nullptr;
  Obstacle obstacle = nullptr;
};

using Attributes = std::vector<Attribute>;

Attributes operator+(Attributes first, const Attributes& second);

class Catalog {
 public:
  void add(std::initializer_list<std::string_view> names, Attributes attributes,
           Caveat caveat = nullptr, Obstacle obstacle = nullptr);
  /// Null for a type that cannot be evaluated.
  [[nodiscard]] const NodeType* find(const Node& node) const;

 private:
  std::deque<NodeType> types_;
  std::unordered_map<std::string_view, const NodeType*> by_name_;
};

const Catalog& catalog();

// One for each file in nodes/.
void add_transforms(Catalog& catalog);
void add_anim_curves(Catalog& catalog);
void add_arithmetic(Catalog& catalog);
void add_matrix_nodes(Catalog& catalog);
void add_blends(Catalog& catalog);
void add_constraints(Catalog& catalog);
void add_ik_handle(Catalog& catalog);
void add_geometry_nodes(Catalog& catalog);
void add_motion_path(Catalog& catalog);
void add_follicle(Catalog& catalog);
void add_expression(Catalog& catalog);
void add_humanik(Catalog& catalog);
void add_modelling_nodes(Catalog& catalog);

}  // namespace tendon::importers::ma
