#pragma once

// Compiles the part of a scene's dependency graph that is asked for into a `Program`. A step is one
// output of one node. Plain connections cost nothing: they are followed once, while binding.

#include "maya/scene/graph/mode.hpp"
#include "maya/scene/graph/node_state.hpp"

namespace tendon::importers::ma {

class Graph;
struct AnimCurve;

/// Binds the attributes of a node for one step, and so records what the step depends on. What is
/// bound has a value after the next `Graph::settle`, and after each `Program::run`.
class Inputs {
 public:
  [[nodiscard]] Number number(std::string_view name, int index = 0) const;
  [[nodiscard]] Triple triple(std::string_view name, int index = 0) const;
  [[nodiscard]] Matrix matrix(std::string_view name, int index = 0) const;
  template <class Enum>
  [[nodiscard]] Mode<Enum> mode(std::string_view name) const {
    return {number(name)};
  }
  /// The whole result of an attribute that has a rule.
  [[nodiscard]] const Value* result(std::string_view name) const;
  [[nodiscard]] Number seconds() const;

  /// A number as it is at the graph's first time, for a rule that must know it before it binds
  /// more.
  struct Sample {
    double value = 0;
    bool varies = false;
  };
  [[nodiscard]] Sample sample(std::string_view name, int index = 0) const;
  /// Whether the number has that value at all times.
  [[nodiscard]] bool is_always(double value, std::string_view name, int index = 0) const;

  /// What the file has for an attribute, whatever is connected to it. Binds nothing.
  [[nodiscard]] glm::dvec3 stored(std::string_view name) const;
  /// The name of one of an attribute's components, or its own if it is one number. Nothing if the
  /// node has no such attribute.
  [[nodiscard]] std::optional<std::string> component_name(std::string_view name, int which) const;
  [[nodiscard]] std::vector<int> indices(std::string_view array) const;
  [[nodiscard]] bool is_set(std::string_view name, int index = 0) const;
  [[nodiscard]] bool is_connected(std::string_view name, int index = 0) const;

  /// The same step, reading another node.
  [[nodiscard]] Inputs of(NodeId other) const;
  /// Reads what is set or connected, without the attribute's own rule or driver.
  [[nodiscard]] Inputs incoming() const;

  /// Reports that the node is not evaluated as Maya would. `reason` follows its name.
  void doubt(std::string reason) const;
  /// The same, but only if the formula sets the flag that this returns, at some frame.
  [[nodiscard]] bool* doubt_if(std::string reason) const;
  /// A doubt for a result that is not even near Maya's, such as a zero for a missing input.
  void give_up(std::string reason) const;
  /// Promises that the step jumps only where its inputs do, or at the knots of `curve`.
  void declare_continuous(std::shared_ptr<const AnimCurve> curve = {}) const;

  [[nodiscard]] const Document& document() const;
  [[nodiscard]] const Node& node() const { return document()[node_]; }
  [[nodiscard]] NodeId id() const { return node_; }
  [[nodiscard]] StepId step() const { return step_; }
  [[nodiscard]] int index() const;  ///< Of the array element that the step computes.

 private:
  friend class Graph;
  Inputs(Graph& graph, NodeId node, StepId step) : graph_{&graph}, node_{node}, step_{step} {}

  [[nodiscard]] Address locate(std::string_view name, int index) const;

  Graph* graph_;
  NodeId node_;
  StepId step_;
  bool incoming_ = false;
};

/// A step that the result depends on, and what to call it in a warning.
struct Watched {
  StepId step = kNoStep;
  std::string_view name{};
};

class Graph {
 public:
  /// Values are first computed for the time `seconds`.
  Graph(const Document& document, double seconds);

  [[nodiscard]] const Document& document() const { return document_; }
  [[nodiscard]] const std::shared_ptr<Program>& program() const { return program_; }
  NodeState& state(NodeId node);

  /// Makes `rule`, bound to `owner`, the source of an attribute or a component. Call it before
  /// anything binds that attribute.
  void drive(NodeId node, std::string_view attribute, NodeId owner, Rule rule);

  /// Starts a step that computes nothing, for reading values from outside.
  Inputs watch(NodeId node);
  /// Binds, orders and evaluates all that the watchers so far need.
  void settle();

  // These describe a step once it has settled.
  [[nodiscard]] bool varies(StepId step) const { return steps_[step].varies; }
  [[nodiscard]] bool is_continuous(StepId step) const { return steps_[step].continuous; }
  /// Whether anything that the step depends on could not be evaluated at all.
  [[nodiscard]] bool has_gap(StepId step) const { return steps_[step].has_gap; }
  /// The time curve, if the step reads that and nothing else that is computed.
  [[nodiscard]] const AnimCurve* sole_curve(StepId step) const;
  [[nodiscard]] std::vector<const AnimCurve*> curves_behind(std::span<const Watched> watched) const;

  /// Warns of the doubtful nodes that any of `watched` depend on, naming those that do. Nodes with
  /// the same reason share a warning. Doubts that depend on the pose are tried at `seconds`, or
  /// taken to hold if there are none.
  void warn_of_doubts(std::span<const Watched> watched, std::span<const double> seconds,
                      Report& report) const;

 private:
  friend class Inputs;

  enum class Visit : std::uint8_t { kNot, kOpen, kDone };

  struct Step {
    NodeId node = kNoNode;
    int index = 0;
    const Rule* rule = nullptr;  // Null for a watcher.
    Value* result = nullptr;
    Formula formula{};
    std::vector<StepId> needs{};
    std::shared_ptr<const AnimCurve> curve{};
    Visit visit = Visit::kNot;
    bool varies = false;
    bool continuous = false;
    bool has_gap = false;
  };

  struct Doubt {
    StepId step = kNoStep;
    NodeId node = kNoNode;
    std::string reason{};
    bool* alarm = nullptr;  // If there is one, the doubt counts only once it is raised.
  };

  // Where a value comes from in the end: a step's result, or else a slot or a default.
  struct Source {
    const Value* result = nullptr;
    const Slot* slot = nullptr;
    const Attribute* attribute = nullptr;
    int component = 0;
  };

  StepId add_step(NodeId node, int index, const Rule* rule);
  const Value* need(StepId reader, StepId needed);
  const Value* computed(StepId reader, NodeId node, const Address& address);
  Source trace(const Inputs& reader, Address address);
  Source output(const Inputs& reader, NodeId node, const Address& address, const Source& fed);
  const Value* gate(StepId reader, NodeId node, const Address& address, const Source& fed);
  Number bind_number(const Inputs& reader, const Address& address);
  void settle_from(StepId watcher);
  void open(StepId id);
  void close(StepId id);
  void try_alarms(std::span<const double> seconds) const;

  const Document& document_;
  std::shared_ptr<Program> program_;
  std::vector<std::unique_ptr<NodeState>> states_;
  std::deque<Step> steps_;
  std::deque<Rule> drivers_;
  std::vector<StepId> unsettled_;
  std::vector<StepId> order_;  // Each after those that it needs.
  std::vector<Doubt> doubts_;
  int open_samples_ = 0;  // Those that are being taken, each for a rule that the last one needs.
};

}  // namespace tendon::importers::ma
