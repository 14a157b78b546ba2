#pragma once

#include "fbx/source.hpp"

namespace tendon::importers::fbx {

/// A number of the file that becomes a channel of the scene.
struct Channel {
  std::string name{};
  ObjectId object = kNoObject;
  std::string_view property{};
  int component = 0;
  double still = 0;  ///< Without any animation, in the file's unit.
  double unit = 1;   ///< What one of the file's units is in the channel.
};

/// The visibility and the custom properties that any take changes.
std::vector<Channel> find_property_channels(const Source& source);

/// The channel's curve in seconds from the start of the take, if the take sets it.
std::optional<SceneCurve> channel_curve(const Source& source, const Take& take,
                                        const Channel& channel);

}  // namespace tendon::importers::fbx
