#include "cli/animator_graphviz.hpp"

#include <algorithm>

#include "cli/animator_words.hpp"
#include "cli/listing.hpp"
#include "text/names.hpp"

namespace tendon::cli {
namespace {

using importers::SceneAnimator;

// In a label, Graphviz expands escapes such as \N and entities such as &lt;.
std::string dot_escaped(std::string_view text) {
  std::string escaped;
  for (const char letter : importers::printable(text)) {
    if (letter == '"' || letter == '\\') escaped += '\\';
    escaped += letter;
    if (letter == '&') escaped += "amp;";
  }
  return escaped;
}

// Nodes go by number, since layers may share the names of states.
std::string layer_cluster(const SceneAnimator::Layer& layer, std::size_t index) {
  const importers::Names states{"state", layer.states};
  const auto node = [&](const std::string& name) {
    const std::optional<std::size_t> state = name.empty() ? std::nullopt : states.find(name);
    return state ? fmt::format("state_{}_{}", index, *state) : fmt::format("any_{}", index);
  };
  std::string text = fmt::format("  subgraph cluster_{} {{\n    label=\"{}\";\n", index,
                                 dot_escaped(layer_text(layer)));
  for (const SceneAnimator::State& state : layer.states) {
    const std::string plays = state_text(state);
    text += fmt::format("    {} [label=\"{}{}\"{}];\n", node(state.name), dot_escaped(state.name),
                        plays == state.name ? "" : "\\n" + dot_escaped(plays),
                        &state == layer.states.data() ? ", peripheries=2" : "");
  }
  if (std::ranges::count(layer.transitions, "", &SceneAnimator::Transition::from) > 0)
    text += fmt::format("    {} [label=\"any state\", shape=ellipse, style=dashed];\n", node(""));
  std::size_t rank = 0;
  for (const SceneAnimator::Transition& transition : layer.transitions) {
    text += fmt::format("    {} -> {} [label=\"{}: {}\"{}];\n", node(transition.from),
                        node(transition.to), ++rank, dot_escaped(cause_text(transition)),
                        transition.interruptible ? "" : ", style=bold");
  }
  return text + "  }\n";
}

}  // namespace

std::string animator_graphviz(const SceneAnimator& animator) {
  std::string text =
      "digraph animator {\n"
      "  graph [rankdir=LR, labeljust=l, fontname=Helvetica];\n"
      "  node [shape=box, style=rounded, fontname=Helvetica];\n"
      "  edge [fontname=Helvetica, fontsize=11];\n";
  for (std::size_t index = 0; index < animator.layers.size(); ++index)
    text += layer_cluster(animator.layers[index], index);
  return text + "}\n";
}

}  // namespace tendon::cli
