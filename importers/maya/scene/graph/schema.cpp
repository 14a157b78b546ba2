#include "maya/scene/graph/schema.hpp"

#include <cmath>

#include "maya/scene/graph/graph.hpp"
#include "text/unicode.hpp"

namespace tendon::importers::ma {
namespace {

// A pattern without a `?` has it at its end.
std::string fill_in(std::string_view pattern, std::string_view letter) {
  std::string name{pattern};
  return name.replace(std::min(name.find('?'), name.size()), 1, letter);
}

}  // namespace

double unit_of(Kind kind, const Origin& origin) {
  if (kind == Kind::kLength) return origin.centimetres;
  if (kind == Kind::kAngle) return origin.radians;
  return kind == Kind::kTime ? 1 / origin.frames_per_second : 1;
}

Attribute Attribute::initially(const glm::dvec3& values) && {
  initial = {values, initial.w};
  return std::move(*this);
}

Attribute Attribute::computed_by(Rule how) && {
  rule = std::move(how);
  return std::move(*this);
}

Attribute Attribute::split(const Name& pattern,
                           std::initializer_list<std::string_view> letters) && {
  components.clear();
  for (const std::string_view letter : letters) {
    components.push_back(
        {fill_in(pattern.brief, lower_case(letter)), fill_in(pattern.full, letter)});
  }
  return std::move(*this);
}

Attribute number(const Name& name, Kind kind) {
  return {.name = {std::string{name.brief}, std::string{name.full}}, .kind = kind};
}

Attribute whole(const Name& name) {
  return number(name, Kind::kWhole)
      .computed_by([brief = std::string{name.brief}](const Inputs& in) {
        return
            [value = in.incoming().number(brief, in.index())] { return std::floor(*value + 0.5); };
      });
}

Attribute triple(const Name& name, Kind kind) { return number(name, kind).split(name); }

Attribute color(const Name& name) { return number(name).split(name, {"R", "G", "B"}); }

Attribute quaternion(const Name& name) {
  Attribute attribute = number(name).split(name, {"X", "Y", "Z", "W"});
  attribute.initial.w = 1;
  return attribute;
}

Attribute matrix(const Name& name) { return number(name, Kind::kMatrix); }

void AttributeSet::add(Attribute attribute) {
  const Attribute* kept =
      attributes_.emplace_back(std::make_unique<const Attribute>(std::move(attribute))).get();
  const auto enter = [&](const Attribute::Spelling& name, int component) {
    by_name_[name.brief] = by_name_[name.full] = {kept, component};
  };
  enter(kept->name, -1);
  for (std::size_t i = 0; i < kept->components.size(); ++i) {
    enter(kept->components[i], static_cast<int>(i));
  }
}

AttributeSet::Entry AttributeSet::find(std::string_view name) const {
  const auto found = by_name_.find(name);
  return found == by_name_.end() ? Entry{} : found->second;
}

// Maya's "waiting" states, from 8 on, are the same three while the viewport's updates are put off.
Evaluation evaluation_numbered(double node_state) {
  if (node_state == 1 || node_state == 9) return Evaluation::kHasNoEffect;
  return node_state == 2 || node_state == 10 ? Evaluation::kBlocking : Evaluation::kNormal;
}

const AttributeSet& common_attributes() {
  static const AttributeSet attributes = [] {
    AttributeSet all;
    all.add(whole({"nds", "nodeState"}));
    return all;
  }();
  return attributes;
}

Attributes operator+(Attributes first, const Attributes& second) {
  first.insert(first.end(), second.begin(), second.end());
  return first;
}

void Catalog::add(std::initializer_list<std::string_view> names, Attributes attributes,
                  Caveat caveat, Obstacle obstacle) {
  NodeType& type = types_.emplace_back();
  type.caveat = caveat;
  type.obstacle = obstacle;
  for (Attribute& attribute : attributes) type.attributes.add(std::move(attribute));
  for (const std::string_view name : names) by_name_[name] = &type;
}

const NodeType* Catalog::find(const Node& node) const {
  if (const auto found = by_name_.find(node.type); found != by_name_.end()) return found->second;
  // Only a transform can have children, whichever plug-in derived a type from it.
  return node.has_children && !node.type.empty() ? by_name_.at("transform") : nullptr;
}

const Catalog& catalog() {
  static const Catalog types = [] {
    Catalog all;
    for (const auto add :
         {add_transforms, add_anim_curves, add_arithmetic, add_matrix_nodes, add_blends,
          add_constraints, add_ik_handle, add_geometry_nodes, add_modelling_nodes, add_motion_path,
          add_follicle, add_expression, add_humanik}) {
      add(all);
    }
    return all;
  }();
  return types;
}

}  // namespace tendon::importers::ma
