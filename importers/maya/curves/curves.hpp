#pragma once

// Maya's curve files. Alone, each gives a skeleton of its own nodes. With `context.base`, the
// result has a copy of that scene's joints and units, and clips that are bound to them.

#include "maya/common/named_curve.hpp"
#include "text/file.hpp"

namespace tendon::importers {

Scene read_anim(File file, const Context& context);
Scene read_atom(File file, const Context& context);
Scene read_mov(File file, const Context& context);

/// Every curve of a .anim, .atom or .mov file, in the file's order. Static values are left out.
std::vector<NamedCurve> list_curves(File file, const Context& context);

}  // namespace tendon::importers
