#include "maya/scene/reader/builder.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace tendon::importers::ma {
namespace {

// Every scene has these, so no file creates them.
std::string_view default_node_type(std::string_view name) {
  if (name == "time1") return "time";
  if (name == "initialShadingGroup") return "shadingEngine";
  if (name == "lambert1") return "lambert";
  if (name == "standardSurface1") return "standardSurface";
  if (name == "openPBR_shader1") return "openPBRSurface";
  return {};
}

}  // namespace

std::string_view read_kept_text(Reader& in, Document& document) {
  std::string joined;
  const std::string_view text = read_text(in, joined);
  return text.data() == joined.data() ? document.keep(std::move(joined)) : text;
}

Arguments::Arguments(Reader& in, Document& document) {
  while (!in.at_end() && in.peek() != ";") {
    const std::string_view token = in.peek();
    if (is_flag(token)) {
      words_.push_back({in.next(), true});
    } else if (token == "{" || token == "}" || token == ",") {
      in.next();
    } else {
      words_.push_back({unquote(read_kept_text(in, document))});
    }
  }
}

bool Arguments::has(const Name& flag) const {
  return std::ranges::any_of(words_,
                             [&](const Word& word) { return word.is_flag && flag.is(word.text); });
}

std::string_view Arguments::value(const Name& flag) const {
  for (std::size_t i = 1; i < words_.size(); ++i) {
    if (words_[i - 1].is_flag && flag.is(words_[i - 1].text)) return words_[i].text;
  }
  return {};
}

std::vector<std::string_view> Arguments::operands(std::initializer_list<Name> valued) const {
  std::vector<std::string_view> operands;
  for (std::size_t i = 0; i < words_.size(); ++i) {
    const Word& word = words_[i];
    if (!word.is_flag) {
      operands.push_back(word.text);
    } else if (std::ranges::any_of(valued, [&](const Name& flag) { return flag.is(word.text); })) {
      ++i;
    }
  }
  return operands;
}

std::string_view Arguments::last_operand(std::initializer_list<Name> switches) const {
  if (words_.size() < 2 || words_.back().is_flag) return {};
  const Word& before = words_[words_.size() - 2];
  const auto is_before = [&](const Name& flag) { return flag.is(before.text); };
  return !before.is_flag || std::ranges::any_of(switches, is_before) ? words_.back().text
                                                                     : std::string_view{};
}

NodeId Builder::node(std::string_view path) {
  Document& document = load.document;
  if (const NodeId found = document.find(path, prefix); found != kNoNode) return found;
  std::string_view name = path.substr(path.rfind('|') + 1);
  const bool global = name.starts_with(':') || !default_node_type(name).empty();
  name.remove_prefix(name.starts_with(':') ? 1 : 0);
  std::string full_name = (global ? "" : prefix) + std::string{name};
  const NodeId namesake = document.find(full_name);
  // A path goes out of date when the referenced file moves the node.
  if (namesake != kNoNode) return namesake;
  const NodeId id = document.add({.name = std::move(full_name),
                                  .type = default_node_type(name),
                                  .where = path,
                                  .origin = origin});
  if (!global) load.absent.push_back(id);
  return id;
}

Endpoint Builder::endpoint(std::string_view path) {
  const std::size_t dot = path.find('.');
  const Plug plug{path.substr(dot + 1)};
  if (dot == std::string_view::npos || plug.name.empty()) {
    fail(path, "expected \"node.attribute\", found " + describe(path));
  }
  const Endpoint named{node(path.substr(0, dot)), path.substr(dot + 1)};
  if (!Name{"phl", "placeHolderList"}.is(plug.name)) return named;
  const auto real = load.placeholders.find({named.node, plug.first()});
  return real == load.placeholders.end() ? named : real->second;
}

Endpoint Builder::next_available(Endpoint array) {
  if (array.plug.ends_with(']')) return array;
  const auto [next, fresh] = load.next_indices.try_emplace({array.node, array.plug}, 0);
  if (fresh) {
    for (const Connection& input : inputs_of(load.document[array.node], {Plug{array.plug}.name})) {
      next->second = std::max(next->second, Plug{input.plug}.first() + 1);
    }
  }
  return {array.node, load.document.keep(fmt::format("{}[{}]", array.plug, next->second++))};
}

void Builder::connect(std::string_view from, std::string_view to, bool breaks) {
  const Endpoint source = endpoint(from);
  const Endpoint destination = endpoint(to);
  load.document[destination.node].inputs.push_back({source, destination.plug, breaks});
}

void Builder::set(NodeId id, const Setting& setting) {
  if (Plug{setting.plug}.name.empty()) {
    fail(setting.plug, "expected an attribute, found " + describe(setting.plug));
  }
  if (!setting.values.empty()) load.document[id].settings.push_back(setting);
}

void Builder::add_attribute(NodeId id, const Arguments& arguments, const Name& name) {
  AddedAttribute added{.short_name = name.brief.empty() ? name.full : name.brief,
                       .long_name = name.full.empty() ? name.brief : name.full,
                       .type = arguments.value({"-at", "-attributeType"}),
                       .parent = arguments.value({"-p", "-parent"})};
  if (added.type.empty()) added.type = arguments.value({"-dt", "-dataType"});
  if (const std::string_view initial = arguments.value({"-dv", "-defaultValue"});
      !initial.empty()) {
    const Origin plain{origin->text};
    added.initial = Values{{.values = initial, .origin = &plain}}.number();
  }
  load.document[id].added.push_back(added);
}

void Builder::reparent(std::string_view child, std::string_view parent,
                       const Arguments& arguments) {
  Document& document = load.document;
  const NodeId moved = node(child);
  const NodeId target = parent.empty() || parent == "|" ? kNoNode : node(parent);
  if (arguments.has({"-add", "-addObject"})) {
    document[moved].instance_parents.push_back(target);
    if (target != kNoNode) document[target].has_children = true;
  } else if (!document.reparent(moved, target)) {
    fail(child, fmt::format("{} cannot be put below itself", describe(child)));
  }
}

void Builder::fail(std::string_view where, std::string_view cause) const {
  throw ImportError{origin->text->place(where), cause};
}

void Builder::warn(std::string_view where, std::string_view cause) const {
  load.context.report.warn(origin->text->place(where), cause);
}

}  // namespace tendon::importers::ma
