#include "gltf/draco.hpp"

#ifdef TENDON_USES_DRACO
#include <draco/compression/decode.h>
#include <fmt/format.h>
#endif

namespace tendon::importers::gltf {

#ifdef TENDON_USES_DRACO
namespace {

std::optional<ComponentType> component_type_of(draco::DataType type) {
  switch (type) {
    case draco::DT_INT8:
      return ComponentType::kByte;
    case draco::DT_UINT8:
      return ComponentType::kUnsignedByte;
    case draco::DT_INT16:
      return ComponentType::kShort;
    case draco::DT_UINT16:
      return ComponentType::kUnsignedShort;
    case draco::DT_INT32:
    case draco::DT_UINT32:
      return ComponentType::kUnsignedInt;
    case draco::DT_FLOAT32:
      return ComponentType::kFloat;
    default:
      return std::nullopt;
  }
}

// Draco keeps each distinct value once, and maps the vertices to them.
PackedElements unpack_attribute(const draco::Mesh& mesh, int id, const std::string& name) {
  const auto unusable = [&] {
    return ImportError{{}, fmt::format("its Draco stream has no usable {}", name)};
  };
  const draco::PointAttribute* attribute = mesh.GetAttributeByUniqueId(id);
  if (attribute == nullptr) throw unusable();
  const std::optional<ComponentType> type = component_type_of(attribute->data_type());
  if (!type) throw unusable();
  PackedElements packed{
      .type = *type, .count = mesh.num_points(), .width = attribute->num_components()};
  const std::size_t size = packed.width * draco::DataTypeLength(attribute->data_type());
  for (draco::PointIndex point{0}; point < mesh.num_points(); ++point) {
    const draco::AttributeValueIndex value = attribute->mapped_index(point);
    if (value.value() >= attribute->size()) throw unusable();
    packed.bytes.append(reinterpret_cast<const char*>(attribute->GetAddress(value)), size);
  }
  return packed;
}

PackedElements unpack_faces(const draco::Mesh& mesh) {
  PackedElements packed{.type = ComponentType::kUnsignedInt,
                        .count = std::size_t{3} * mesh.num_faces()};
  for (draco::FaceIndex face{0}; face < mesh.num_faces(); ++face) {
    for (const draco::PointIndex& point : mesh.face(face)) {
      const std::uint32_t index = point.value();
      packed.bytes.append(reinterpret_cast<const char*>(&index), sizeof index);
    }
  }
  return packed;
}

}  // namespace

DecodedPrimitive decode_draco(const DracoStream& stream, std::string_view bytes) {
  draco::DecoderBuffer buffer;
  buffer.Init(bytes.data(), bytes.size());
  draco::Mesh mesh;
  const draco::Status status = draco::Decoder{}.DecodeBufferToGeometry(&buffer, &mesh);
  if (!status.ok()) {
    throw ImportError{{}, "its Draco stream cannot be decoded: " + status.error_msg_string()};
  }
  DecodedPrimitive decoded{.indices = unpack_faces(mesh)};
  for (const auto& [name, id] : stream.attribute_ids) {
    decoded.attributes[name] = unpack_attribute(mesh, id, name);
  }
  return decoded;
}
#else
DecodedPrimitive decode_draco(const DracoStream& /*stream*/, std::string_view /*bytes*/) {
  throw ImportError{{},
                    "it is compressed with Draco, which this Tendon was built without; install "
                    "libdraco-dev and build it again, or export without compression"};
}
#endif

}  // namespace tendon::importers::gltf
