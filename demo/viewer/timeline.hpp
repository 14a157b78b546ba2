#pragma once

#include <optional>

#include "viewer/transport.hpp"

namespace demo {

/// What the curve plot shows: a channel if one is chosen, or else a part of a joint's transform.
struct PlotChoice {
  std::optional<tendon::ChannelId> channel{};
  int transform_part = 1;  ///< Translation, rotation or scale.
};

/// The buttons and the ruler, with the clip's events and markers. Dragging it scrubs.
void show_timeline(Transport& transport);

void show_plot(const Transport& transport, const tendon::Skeleton& skeleton, tendon::JointId joint,
               PlotChoice& choice);

}  // namespace demo
