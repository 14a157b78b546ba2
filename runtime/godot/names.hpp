#pragma once

// Finds an asset's joints and channels by the names that Godot's importer gave them.

#include "pairing.hpp"

namespace tendon::godot {

/// A name with only what no importer changes: its letters and digits.
std::string plain_name(std::string_view name);

/// A joint whose children do not inherit its scale keeps that in a child, which the skin follows.
std::optional<JointId> scale_helper_of(const Skeleton& skeleton, JointId joint);

/// For each bone, its joint. `order` lists the bones, parents first.
std::vector<std::optional<JointId>> pair_by_name(const Asset& asset, std::span<const Bone> bones,
                                                 std::span<const std::size_t> order);

/// The channel for a mesh's blend shape of that name and index.
std::optional<ChannelId> find_channel(const Skeleton& skeleton, const std::string& mesh,
                                      const std::string& shape, std::int64_t index);

}  // namespace tendon::godot
