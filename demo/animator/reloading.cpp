#include "animator/reloading.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

namespace demo {
namespace {

const char* lost_noun(tendon::EventKind kind) {
  if (kind == tendon::EventKind::kLayerLost) return "layer";
  if (kind == tendon::EventKind::kStateLost) return "state";
  return kind == tendon::EventKind::kParameterLost ? "parameter" : "slot's clip";
}

}  // namespace

CarryOver carry_over(const Moment& earlier, Moment& later, tendon::FrameScratch& scratch) {
  std::vector<std::byte> saved(earlier.character.saved_size());
  earlier.character.save(saved);
  CarryOver outcome;
  outcome.is_kept = later.character.restore(saved, [&](const tendon::Event& loss) {
    outcome.lost.push_back(fmt::format("the {} \"{}\"", lost_noun(loss.kind), loss.name));
  });
  if (!outcome.is_kept) return outcome;

  const tendon::Animator& before = earlier.character.animator().animator();
  const tendon::Animator& now = later.character.animator().animator();
  for (tendon::ParameterId id = 0; id < now.parameter_count(); ++id) {
    const auto same = before.find_parameter(now.parameter_name(id));
    later.chosen[id] = same ? earlier.chosen[*same] : std::nullopt;
  }
  later.character.animate({.first = tendon::FrameStage::kSample}, scratch);
  return outcome;
}

std::string describe(const CarryOver& outcome) {
  if (!outcome.is_kept)
    return "Reloaded. Too little of the animator is the same, so it starts anew.";
  if (outcome.lost.empty()) return "Reloaded, and the state is kept.";
  return fmt::format("Reloaded, and the state is kept but for {}.", fmt::join(outcome.lost, ", "));
}

}  // namespace demo
