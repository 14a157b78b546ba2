#pragma once

#include <optional>
#include <tendon/character.hpp>
#include <vector>

namespace demo {

/// All that a recording needs, to show a character as it was and to play on from there.
struct Moment {
  Moment(const tendon::Asset& asset, const tendon::CharacterSetup& setup)
      : character{asset, setup} {
    if (!character.has_animator()) return;
    character.animator().report_states(true);
    chosen.resize(character.animator().animator().parameter_count());
  }

  tendon::AnimatedCharacter character;
  /// For each parameter, what the user has set it to. A damped one lags behind this.
  std::vector<std::optional<float>> chosen;
};

}  // namespace demo
