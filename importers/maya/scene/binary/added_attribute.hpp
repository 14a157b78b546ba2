#pragma once

#include <optional>

#include "maya/scene/binary/fields.hpp"
#include "maya/scene/reader/document.hpp"

namespace tendon::importers::mb {

/// The `addAttr` of an `ATTR` chunk. Nothing for an attribute that cannot be computed with, such as
/// a string or a message.
std::optional<ma::AddedAttribute> read_added_attribute(Fields& in);

}  // namespace tendon::importers::mb
