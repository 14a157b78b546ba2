#pragma once

#include "tendon/asset.hpp"
#include "tendon/importers/scene_motion_database.hpp"

namespace tendon::cli {

/// What `info` says of a motion database. `database` was read from `asset`.
std::string matching_text(const importers::SceneMotionDatabase& database, const Asset& asset);
std::string matching_json(const importers::SceneMotionDatabase& database, const Asset& asset);

}  // namespace tendon::cli
