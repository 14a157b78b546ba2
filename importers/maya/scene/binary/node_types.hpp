#pragma once

#include <map>
#include <string>

#include "maya/scene/binary/fields.hpp"

namespace tendon::importers::mb {

/// The names of the node types, for which a binary scene has only ids of 4 bytes.
class NodeTypes {
 public:
  /// Learns the types that a `PLUG` chunk of the header lists for its plug-in.
  void add_plug_in(Fields in);

  /// For a type that is not known, the id itself: "ABCD" or "0x00123456".
  [[nodiscard]] std::string name_of(std::string_view id) const;

 private:
  std::map<std::string_view, std::string_view> of_plug_ins_;
};

}  // namespace tendon::importers::mb
