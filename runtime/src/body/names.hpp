#pragma once

// What a joint's name says, however it is spelt.

#include <cstdint>
#include <memory_resource>
#include <string>
#include <string_view>

#include "base/joint_names.hpp"

namespace tendon::retarget {

using Memory = std::pmr::memory_resource*;

enum Side : std::uint8_t { kLeft, kRight, kMiddle };

/// Takes the next word or number off the front of a name; empty at the end. Words end at
/// punctuation, at digits and where a capital starts one: `LHipJoint_01` is L, Hip, Joint, 01.
std::string_view take_word(std::string_view& name);

/// L, R, Left and Right in any case; `kMiddle` for any other word.
Side side_of_word(std::string_view word);

/// That of the first such word in the name.
Side side_of_name(std::string_view name);

/// The name with each of those words changed to its opposite, in the same case.
std::pmr::string mirrored_name(std::string_view name, Memory memory);

/// The same, and also where the side is run together with the rest of the name, as in ltoes. Such a
/// name is only a guess, to be looked for.
std::pmr::string opposite_name(std::string_view name, Memory memory);

}  // namespace tendon::retarget
