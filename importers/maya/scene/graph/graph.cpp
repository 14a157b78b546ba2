#include "maya/scene/graph/graph.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cassert>
#include <utility>

namespace tendon::importers::ma {
namespace {

// How many attributes in a row may only pass a value on. Rigs have a few, so more means a loop.
constexpr int kLongestRelay = 256;
// A sample is taken by recursion. In a rig hardly any needs another, so this only bounds the stack.
constexpr int kDeepestSample = 16;
constexpr double kZero = 0;
const glm::dmat4 kIdentity{1};

std::string explain_unknown(const Node& node, const NodeState& state, std::string_view plug) {
  if (node.type.empty()) return "is not in the scene";
  if (!state.obstacle().empty()) return state.obstacle();
  if (catalog().find(node) == nullptr) {
    return fmt::format("of type {} cannot be evaluated", node.type);
  }
  return fmt::format("has an attribute, {}, that cannot be evaluated", describe(plug));
}

// Which component of `source` reaches the component `fed` of the attribute that has `feed`.
int feeding_component(const Address& source, const Slot::Feed& feed, int fed) {
  if (source.component >= 0) return source.component;
  return feed.whole ? std::min(fed, source.attribute->width() - 1) : 0;
}

// A node's state bears on what it computes. The hierarchy's matrices count in any state.
bool can_be_blocked(const Node& node, const Attribute& attribute) {
  if (!attribute.rule || attribute.kind == Kind::kWhole) return false;
  return attribute.kind != Kind::kMatrix ||
         catalog().find(node)->attributes.find("worldMatrix").attribute == nullptr;
}

}  // namespace

Address Inputs::locate(std::string_view name, int index) const {
  return graph_->state(node_).locate(name, index);
}

Number Inputs::number(std::string_view name, int index) const {
  Address address = locate(name, index);
  address.component = std::max(address.component, 0);
  return graph_->bind_number(*this, address);
}

Triple Inputs::triple(std::string_view name, int index) const {
  const Address all = locate(name, index);
  const auto part = [&](int i) {
    return graph_->bind_number(*this, {all.attribute, all.index, i});
  };
  return {{part(0), part(1), part(2)}};
}

Matrix Inputs::matrix(std::string_view name, int index) const {
  const Graph::Source source = graph_->trace(*this, {locate(name, index).attribute, index, 0});
  if (source.result != nullptr) return &source.result->matrix;
  if (source.slot == nullptr || !source.slot->matrix) return &kIdentity;
  return &graph_->program_->matrices.emplace_back(*source.slot->matrix);
}

const Value* Inputs::result(std::string_view name) const {
  return graph_->computed(step_, node_, locate(name, 0));
}

Number Inputs::seconds() const {
  graph_->steps_[step_].varies = true;
  return &graph_->program_->seconds;
}

Inputs::Sample Inputs::sample(std::string_view name, int index) const {
  if (graph_->open_samples_ == kDeepestSample) {
    std::ignore = number(name, index);
    return {.varies = true};
  }
  const Inputs probe{*graph_, node_, graph_->add_step(node_, 0, nullptr)};
  probe.declare_continuous();
  const Number value = probe.number(name, index);
  ++graph_->open_samples_;
  graph_->settle_from(probe.step_);
  --graph_->open_samples_;
  graph_->need(step_, probe.step_);
  return {*value, graph_->varies(probe.step_)};
}

bool Inputs::is_always(double value, std::string_view name, int index) const {
  const Sample first = sample(name, index);
  return !first.varies && first.value == value;
}

glm::dvec3 Inputs::stored(std::string_view name) const {
  return graph_->state(node_).stored(locate(name, 0));
}

std::optional<std::string> Inputs::component_name(std::string_view name, int which) const {
  Address address = locate(name, 0);
  if (address.attribute == nullptr) return std::nullopt;
  if (address.component < 0 && which < std::ssize(address.attribute->components)) {
    address.component = which;
  }
  return address.full_name();
}

std::vector<int> Inputs::indices(std::string_view array) const {
  return graph_->state(node_).indices(locate(array, 0).attribute);
}

bool Inputs::is_set(std::string_view name, int index) const {
  const Slot* slot = graph_->state(node_).find(locate(name, index));
  return slot != nullptr && slot->is_set;
}

bool Inputs::is_connected(std::string_view name, int index) const {
  const Address address = locate(name, index);
  const Slot* slot = graph_->state(node_).find(address);
  if (slot == nullptr) return false;
  const auto connected = [](const Slot::Feed& feed) { return feed.connection != nullptr; };
  return address.component < 0 ? std::ranges::any_of(slot->feeds, connected)
                               : connected(slot->feeds[address.component]);
}

Inputs Inputs::of(NodeId other) const { return {*graph_, other, step_}; }

Inputs Inputs::incoming() const {
  Inputs copy = *this;
  copy.incoming_ = true;
  return copy;
}

void Inputs::doubt(std::string reason) const {
  graph_->doubts_.push_back({step_, node_, std::move(reason)});
}

bool* Inputs::doubt_if(std::string reason) const {
  doubt(std::move(reason));
  return graph_->doubts_.back().alarm = &graph_->program_->alarms.emplace_back(false);
}

void Inputs::give_up(std::string reason) const {
  doubt(std::move(reason));
  graph_->steps_[step_].has_gap = true;
}

void Inputs::declare_continuous(std::shared_ptr<const AnimCurve> curve) const {
  graph_->steps_[step_].continuous = true;
  graph_->steps_[step_].curve = std::move(curve);
}

const Document& Inputs::document() const { return graph_->document_; }

int Inputs::index() const { return graph_->steps_[step_].index; }

Graph::Graph(const Document& document, double seconds)
    : document_{document}, program_{std::make_shared<Program>()}, states_(document.size()) {
  program_->seconds = seconds;
}

NodeState& Graph::state(NodeId node) {
  states_.resize(document_.size());  // The joints for deformers are added late.
  if (!states_[node]) states_[node] = std::make_unique<NodeState>(document_[node]);
  return *states_[node];
}

void Graph::drive(NodeId node, std::string_view attribute, NodeId owner, Rule rule) {
  const Address address = state(node).locate(attribute, 0);
  assert(address.attribute != nullptr);
  const StepId step = add_step(owner, 0, &drivers_.emplace_back(std::move(rule)));
  Slot& slot = state(node).slot(address);
  for (int component = 0; component < address.attribute->width(); ++component) {
    if (address.component < 0 || address.component == component) {
      slot.feeds[component].driver = step;
    }
  }
}

Inputs Graph::watch(NodeId node) {
  const StepId step = unsettled_.emplace_back(add_step(node, 0, nullptr));
  steps_[step].continuous = true;
  return {*this, node, step};
}

StepId Graph::add_step(NodeId node, int index, const Rule* rule) {
  steps_.push_back({.node = node,
                    .index = index,
                    .rule = rule,
                    .result = rule == nullptr ? nullptr : &program_->results.emplace_back()});
  return static_cast<StepId>(steps_.size() - 1);
}

const Value* Graph::need(StepId reader, StepId needed) {
  std::vector<StepId>& needs = steps_[reader].needs;
  if (needs.empty() || needs.back() != needed) needs.push_back(needed);
  return steps_[needed].result;
}

const Value* Graph::computed(StepId reader, NodeId node, const Address& address) {
  StepId& step = state(node).slot(address).computed;
  if (step == kNoStep) step = add_step(node, address.index, &address.attribute->rule);
  return need(reader, step);
}

Graph::Source Graph::trace(const Inputs& reader, Address address) {
  NodeId node = reader.node_;
  if (address.attribute == nullptr) {
    reader.give_up(explain_unknown(document_[node], state(node), "worldMatrix"));
    return {};
  }
  Source stored;
  for (int hop = 0; hop < kLongestRelay; ++hop) {
    const NodeState& here = state(node);
    if (!here.caveat().empty()) reader.of(node).doubt(std::string{here.caveat()});
    const Slot* slot = here.find(address);
    const Slot::Feed feed = slot == nullptr ? Slot::Feed{} : slot->feeds[address.component];
    stored = {.slot = slot, .attribute = address.attribute, .component = address.component};
    const bool bypass = hop == 0 && reader.incoming_;
    if (!bypass && feed.driver != kNoStep) {
      return {.result = need(reader.step_, feed.driver), .component = address.component};
    }
    // A whole number that nothing drives needs no rounding.
    const bool at_rest = address.attribute->kind == Kind::kWhole && feed.connection == nullptr;
    if (!bypass && address.attribute->rule && !at_rest) {
      return {.result = computed(reader.step_, node, address), .component = address.component};
    }
    if (feed.connection == nullptr) return stored;

    const Endpoint& from = feed.connection->from;
    node = from.node;
    address = state(node).locate(Plug{from.plug});
    if (address.attribute == nullptr) {
      reader.of(node).give_up(explain_unknown(document_[node], state(node), from.plug));
      return stored;
    }
    address.component = feeding_component(address, feed, stored.component);
    if (can_be_blocked(document_[node], *address.attribute) && reader.of(node).is_set("nds")) {
      return output(reader, node, address, stored);
    }
  }
  reader.of(node).doubt("is part of a cycle");
  return stored;
}

// An output of a node whose state is set or driven. What a blocked node feeds, `fed`, keeps the
// value that the file has for it.
Graph::Source Graph::output(const Inputs& reader, NodeId node, const Address& address,
                            const Source& fed) {
  const Inputs source = reader.of(node);
  const Inputs::Sample state = source.sample("nds");
  if (state.varies) {
    return {.result = gate(reader.step_, node, address, fed), .component = address.component};
  }
  if (evaluation_numbered(state.value) == Evaluation::kBlocking) return fed;
  if (evaluation_numbered(state.value) == Evaluation::kHasNoEffect) {
    source.doubt("has the state Has No Effect, but is evaluated");
  }
  return {.result = computed(reader.step_, node, address), .component = address.component};
}

// The same for a state that changes. Maya would hold whatever it last computed, which depends on
// the order in which the frames are shown.
const Value* Graph::gate(StepId reader, NodeId node, const Address& address, const Source& fed) {
  Value saved{(fed.slot == nullptr ? fed.attribute->initial : fed.slot->numbers)[fed.component]};
  if (fed.slot != nullptr && fed.slot->matrix) saved.matrix = *fed.slot->matrix;
  const Rule& rule = drivers_.emplace_back([this, address, saved](const Inputs& in) -> Formula {
    return [saved, result = computed(in.step_, in.node_, address), state = in.number("nds"),
            is_off = in.doubt_if("is switched off in some frames, where what it drives takes "
                                 "the value that the file has for it")] {
      if (evaluation_numbered(*state) == Evaluation::kNormal) return *result;
      *is_off = true;
      return saved;
    };
  });
  return need(reader, add_step(node, address.index, &rule));
}

Number Graph::bind_number(const Inputs& reader, const Address& address) {
  const Source source = trace(reader, address);
  if (source.result != nullptr) return &source.result->numbers[source.component];
  if (source.attribute == nullptr) return &kZero;
  const double value =
      (source.slot == nullptr ? source.attribute->initial : source.slot->numbers)[source.component];
  return value == 0 ? &kZero : &program_->numbers.emplace_back(value);
}

void Graph::settle() {
  for (const StepId watcher : std::exchange(unsettled_, {})) settle_from(watcher);
}

// Depth first, with a stack of its own, because a chain of nodes can be as long as the file.
void Graph::settle_from(StepId watcher) {
  open(watcher);
  std::vector<std::pair<StepId, std::size_t>> path{{watcher, 0}};
  while (!path.empty()) {
    const auto [id, done] = path.back();
    if (done == steps_[id].needs.size()) {
      close(id);
      path.pop_back();
      continue;
    }
    ++path.back().second;
    const StepId next = steps_[id].needs[done];
    if (steps_[next].visit == Visit::kNot) {
      open(next);
      path.emplace_back(next, 0);
    } else if (steps_[next].visit == Visit::kOpen) {
      doubts_.push_back({id, steps_[next].node, "is part of a cycle"});
      program_->read_early.push_back(steps_[next].result);
    }
  }
}

void Graph::open(StepId id) {
  Step& step = steps_[id];
  step.visit = Visit::kOpen;
  if (step.rule != nullptr) step.formula = (*step.rule)({*this, step.node, id});
}

void Graph::close(StepId id) {
  Step& step = steps_[id];
  for (const StepId needed : step.needs) {
    const Step& input = steps_[needed];
    // A cycle is cleared before each run, so all of it has to be run again.
    step.varies = step.varies || input.varies || input.visit == Visit::kOpen;
    step.continuous = step.continuous && input.continuous;
    step.has_gap = step.has_gap || input.has_gap;
  }
  step.continuous = step.continuous || !step.varies;
  step.visit = Visit::kDone;
  order_.push_back(id);
  if (step.rule == nullptr) return;
  *step.result = step.formula();
  if (step.varies) program_->instructions.push_back({std::move(step.formula), step.result});
  step.formula = nullptr;
}

const AnimCurve* Graph::sole_curve(StepId step) const {
  const std::vector<StepId>& needs = steps_[step].needs;
  return needs.size() == 1 ? steps_[needs.front()].curve.get() : nullptr;
}

std::vector<const AnimCurve*> Graph::curves_behind(std::span<const Watched> watched) const {
  std::vector<bool> reached(steps_.size());
  for (const Watched& root : watched) reached[root.step] = true;
  std::vector<const AnimCurve*> curves;
  for (std::size_t i = order_.size(); i-- > 0;) {
    const StepId id = order_[i];
    if (!reached[id]) continue;
    for (const StepId needed : steps_[id].needs) reached[needed] = true;
    if (steps_[id].curve) curves.push_back(steps_[id].curve.get());
  }
  return curves;
}

}  // namespace tendon::importers::ma
