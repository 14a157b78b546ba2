#include "gltf/meshopt.hpp"

#ifdef TENDON_USES_MESHOPTIMIZER
#include <fmt/format.h>
#include <meshoptimizer.h>

#include "text/reader.hpp"
#endif

namespace tendon::importers::gltf {

#ifdef TENDON_USES_MESHOPTIMIZER
namespace {

constexpr std::string_view kPackAgain =
    "pack the model with EXT_meshopt_compression, as \"gltfpack -cc\" does";

// meshoptimizer asserts what these check.
void require_stream(bool condition, const MeshoptStream& stream, std::string_view kind) {
  if (condition) return;
  throw ImportError{{},
                    fmt::format("{} elements of {} bytes do not suit meshopt's {}", stream.count,
                                stream.stride, kind)};
}

void undo_filter(const MeshoptStream& stream, std::string& decoded) {
  if (stream.filter == "OCTAHEDRAL") {
    require_stream(stream.stride == 4 || stream.stride == 8, stream, stream.filter);
    meshopt_decodeFilterOct(decoded.data(), stream.count, stream.stride);
  } else if (stream.filter == "QUATERNION") {
    require_stream(stream.stride == 8, stream, stream.filter);
    meshopt_decodeFilterQuat(decoded.data(), stream.count, stream.stride);
  } else if (stream.filter == "EXPONENTIAL") {
    meshopt_decodeFilterExp(decoded.data(), stream.count, stream.stride);
  } else if (stream.filter != "NONE") {
    throw ImportError{{},
                      fmt::format("meshopt's filter {} is not supported; {}",
                                  describe(stream.filter), kPackAgain)};
  }
}

bool decode_attributes(const MeshoptStream& stream, std::span<const unsigned char> bytes,
                       std::string& decoded) {
  constexpr std::size_t kWidestVertex = 256;
  constexpr unsigned char kVersion1Header = 0xA1;
  require_stream(stream.stride > 0 && stream.stride % 4 == 0 && stream.stride <= kWidestVertex,
                 stream, stream.mode);
  if (meshopt_decodeVertexBuffer(decoded.data(), stream.count, stream.stride, bytes.data(),
                                 bytes.size()) == 0) {
    undo_filter(stream, decoded);
    return true;
  }
  constexpr bool kReadsVersion1 = MESHOPTIMIZER_VERSION >= 230;
  if (kReadsVersion1 || bytes.empty() || bytes.front() != kVersion1Header) return false;
  throw ImportError{{},
                    fmt::format("this stream of KHR_meshopt_compression is too new for Tendon's "
                                "meshoptimizer; build with 0.23 or later, or {}",
                                kPackAgain)};
}

bool decode_indices(const MeshoptStream& stream, std::span<const unsigned char> bytes,
                    std::string& decoded) {
  const bool is_triangles = stream.mode == "TRIANGLES";
  if (!is_triangles && stream.mode != "INDICES") {
    throw ImportError{{}, fmt::format("meshopt has no mode {}", describe(stream.mode))};
  }
  require_stream(
      (stream.stride == 2 || stream.stride == 4) && (!is_triangles || stream.count % 3 == 0),
      stream, stream.mode);
  void* indices = decoded.data();
  return 0 == (is_triangles ? meshopt_decodeIndexBuffer(indices, stream.count, stream.stride,
                                                        bytes.data(), bytes.size())
                            : meshopt_decodeIndexSequence(indices, stream.count, stream.stride,
                                                          bytes.data(), bytes.size()));
}

}  // namespace

std::string decode_meshopt(const MeshoptStream& stream, std::string_view bytes) {
  constexpr std::string_view kDamaged = "its meshopt stream is damaged";
  // No version of the format packs better than this, so a larger count need not be allocated.
  constexpr std::uint64_t kBestRatio = 1024;
  const std::uint64_t size = std::uint64_t{stream.count} * stream.stride;
  if (size > kBestRatio * bytes.size()) throw ImportError{{}, kDamaged};
  std::string decoded(size, '\0');
  const std::span source{reinterpret_cast<const unsigned char*>(bytes.data()), bytes.size()};
  const auto decode = stream.mode == "ATTRIBUTES" ? decode_attributes : decode_indices;
  if (!decode(stream, source, decoded)) throw ImportError{{}, kDamaged};
  return decoded;
}
#else
std::string decode_meshopt(const MeshoptStream& /*stream*/, std::string_view /*bytes*/) {
  throw ImportError{{},
                    "it is compressed with meshopt, which this Tendon was built without; install "
                    "libmeshoptimizer-dev and build it again, or export without compression"};
}
#endif

}  // namespace tendon::importers::gltf
