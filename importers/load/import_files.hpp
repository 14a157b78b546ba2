#pragma once

#include "load/description/description.hpp"

namespace tendon::importers {

/// As the public one. It also fills in `last_animator`, if a description has an animator.
Scene import_files(std::span<const std::string> paths, const ImportOptions& options, Report& report,
                   AnimatorReading* last_animator);

}  // namespace tendon::importers
