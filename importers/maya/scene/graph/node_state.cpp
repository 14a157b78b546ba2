#include "maya/scene/graph/node_state.hpp"

#include <algorithm>

namespace tendon::importers::ma {
namespace {

// Strings, messages and geometry have no kind: nothing computes with them.
std::optional<Kind> kind_named(std::string_view type) {
  constexpr std::array<std::string_view, 6> kWhole{"bool", "enum", "long", "short", "byte", "char"};
  if (type.empty() || type == "double" || type == "float") return Kind::kPlain;
  if (std::ranges::count(kWhole, type) > 0) return Kind::kWhole;
  if (type.ends_with("Linear")) return Kind::kLength;
  if (type.ends_with("Angle")) return Kind::kAngle;
  if (type == "time") return Kind::kTime;
  if (type == "matrix" || type == "fltMatrix") return Kind::kMatrix;
  return std::nullopt;
}

bool is_vector_type(std::string_view type) { return type.ends_with('2') || type.ends_with('3'); }

// The components that an address covers.
std::pair<int, int> span_of(const Address& address) {
  if (address.component < 0) return {0, address.attribute->width()};
  return {address.component, address.component + 1};
}

}  // namespace

NodeState::NodeState(const Node& node) : type_{catalog().find(node)} {
  if (type_ != nullptr && type_->obstacle != nullptr) obstacle_ = type_->obstacle(node);
  if (!obstacle_.empty()) type_ = nullptr;
  add_attributes(node);
  for_each_setting(node, {"aal", "attributeAliasList"},
                   [&](const Plug&, Values& values, const Setting&) { read_aliases(values); });
  for (const Setting& setting : node.settings) read(setting);
  for (const Connection& connection : node.inputs) connect(connection);
  if (type_ != nullptr && type_->caveat != nullptr) caveat_ = type_->caveat(node);
}

void NodeState::add_attributes(const Node& node) {
  std::map<std::string_view, Attribute> vectors;
  for (const AddedAttribute& added : node.added) {
    const Name name{added.short_name, added.long_name};
    const std::optional<Kind> kind = kind_named(added.type);
    if (is_vector_type(added.type)) vectors[added.long_name] = number(name);
    if (!kind) continue;
    const auto parent = vectors.find(added.parent);
    if (parent == vectors.end() || parent->second.components.size() == 3) {
      added_.add(
          (kind == Kind::kWhole ? whole(name) : number(name, *kind)).initially(added.initial));
      continue;
    }
    Attribute& vector = parent->second;
    vector.kind = *kind == Kind::kMatrix ? Kind::kPlain : *kind;
    vector.initial[static_cast<int>(vector.components.size())] = added.initial;
    vector.components.push_back(number(name).name);
  }
  for (auto& [name, vector] : vectors) {
    if (!vector.components.empty()) added_.add(std::move(vector));
  }
}

void NodeState::read_aliases(Values& values) {
  Reader& in = values.reader();
  if (!in.accept("{")) in.integer();  // Newer files give a count instead of braces.
  while (!in.at_end() && !in.accept("}")) {
    const std::string_view name = unquote(in.string());
    in.accept(",");
    const Address address = locate(Plug{unquote(in.string())});
    in.accept(",");
    if (address.attribute == nullptr) continue;
    aliased_[name] = address;
    aliases_[{address.attribute, address.index}] = name;
  }
}

void NodeState::read(const Setting& setting) {
  const Plug plug{setting.plug};
  Address address = locate(plug);
  if (address.attribute == nullptr) return;
  Values values{setting};
  if (values.empty()) return;
  for (int i = 0; i < plug.count; ++i, ++address.index) {
    read_element(values, address, *setting.origin);
    if (address.attribute->kind == Kind::kAny && (values.empty() || !values.type().empty())) return;
  }
  values.expect_end();
}

void NodeState::read_element(Values& values, const Address& address, const Origin& origin) {
  const Kind kind = address.attribute->kind;
  Slot& element = slot(address);
  element.is_set = true;
  if (kind == Kind::kMatrix || (kind == Kind::kAny && values.type() == "matrix")) {
    element.matrix = std::make_unique<glm::dmat4>(values.matrix());
    return;
  }
  if (kind == Kind::kAny && !values.type().empty() && !values.type().ends_with('3')) return;
  const auto [first, end] = span_of(address);
  for (int component = first; component < end; ++component) {
    element.numbers[component] = values.number() * unit_of(kind, origin);
    if (kind == Kind::kAny && values.type().empty()) break;
  }
}

void NodeState::connect(const Connection& connection) {
  const Address address = locate(Plug{connection.plug});
  if (address.attribute == nullptr) return;
  Slot& element = slot(address);
  element.is_set = true;
  const auto [first, end] = span_of(address);
  for (int component = first; component < end; ++component) {
    Slot::Feed& feed = element.feeds[component];
    if (!connection.breaks) {
      feed = {.connection = &connection, .whole = address.component < 0};
    } else if (feed.connection != nullptr && feed.connection->from.node == connection.from.node) {
      feed = {};
    }
  }
}

Address NodeState::locate(const Plug& plug) const { return locate(plug.name, plug.indices[0]); }

Address NodeState::locate(std::string_view name, int index) const {
  AttributeSet::Entry entry =
      type_ == nullptr ? AttributeSet::Entry{} : type_->attributes.find(name);
  if (entry.attribute == nullptr) entry = added_.find(name);
  if (entry.attribute == nullptr) entry = common_attributes().find(name);
  if (entry.attribute != nullptr) return {entry.attribute, index, entry.component};
  const auto aliased = aliased_.find(name);
  return aliased == aliased_.end() ? Address{} : aliased->second;
}

const Slot* NodeState::find(const Address& address) const {
  const auto found = slots_.find({address.attribute, address.index});
  return found == slots_.end() ? nullptr : &found->second;
}

Slot& NodeState::slot(const Address& address) {
  const auto [entry, fresh] = slots_.try_emplace({address.attribute, address.index});
  if (fresh) entry->second.numbers = address.attribute->initial;
  return entry->second;
}

glm::dvec4 NodeState::stored(const Address& address) const {
  const Slot* slot = find(address);
  return slot == nullptr ? address.attribute->initial : slot->numbers;
}

std::vector<int> NodeState::indices(const Attribute* attribute) const {
  std::vector<int> indices;
  for (auto entry = slots_.lower_bound({attribute, 0});
       entry != slots_.end() && entry->first.first == attribute; ++entry) {
    if (entry->second.is_set) indices.push_back(entry->first.second);
  }
  return indices;
}

std::string_view NodeState::alias(const Address& address) const {
  const auto found = aliases_.find({address.attribute, address.index});
  return found == aliases_.end() ? std::string_view{} : found->second;
}

}  // namespace tendon::importers::ma
