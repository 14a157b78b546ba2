#pragma once

#include <map>

#include "text/file.hpp"

namespace tendon::importers {

bool is_unity_meta(const std::string& path);

/// For the path of each FBX file that was passed with Unity's .meta file, the path of that.
using UnityMetas = std::map<std::string, std::string>;

/// Takes the .meta files out of `paths`, and gives each to its model. Notes any that lists clips
/// and lies beside a model without having been passed.
UnityMetas take_unity_metas(std::vector<std::string>& paths, const ImportOptions& options,
                            Report& report);

}  // namespace tendon::importers
