#include "load/formats.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <filesystem>

#include "bvh/bvh.hpp"
#include "fbx/fbx.hpp"
#include "gltf/gltf.hpp"
#include "images/texture.hpp"
#include "load/blob.hpp"
#include "maya/curves/curves.hpp"
#include "maya/scene/binary/transcribe.hpp"
#include "maya/scene/ma.hpp"
#include "md5/md5.hpp"
#include "text/disk.hpp"
#include "text/paths.hpp"

namespace tendon::importers {
namespace {

constexpr std::array kFormats{
    Format{".md5mesh", read_md5, Holds::kMeshes},
    Format{".md5anim", read_md5, Holds::kSkeleton},
    Format{".bvh", read_bvh, Holds::kSkeleton},
    Format{".gltf", read_gltf, Holds::kMeshes},
    Format{".glb", read_gltf, Holds::kMeshes},
    Format{".vrm", read_gltf, Holds::kMeshes},
    Format{".vrma", read_gltf, Holds::kSkeleton},
    Format{".fbx", read_fbx, Holds::kMeshes, Frames::kCutByParser, false},
    Format{".ma", read_ma, Holds::kMeshes, Frames::kSetByParser},
    Format{".mb", read_ma, Holds::kMeshes, Frames::kSetByParser},
    Format{".anim", read_anim, Holds::kClipsOnly, Frames::kSetByParser},
    Format{".atom", read_atom, Holds::kClipsOnly, Frames::kSetByParser},
    Format{".mov", read_mov, Holds::kClipsOnly, Frames::kSetByParser},
    Format{".tendon", read_blob, Holds::kMeshes},
};

struct Refusal {
  std::string_view extension{};
  std::string_view signature{};
  std::string_view advice{};
};

constexpr std::string_view kUsd = "this is a USD file; export glTF (.glb) instead";

constexpr std::array kRefusals{
    Refusal{".blend", "BLENDER",
            "this is a Blender file; export glTF (.glb) or FBX from Blender instead"},
    Refusal{".max", "", "this is a 3ds Max scene; export FBX or glTF (.glb) instead"},
    Refusal{".dae", "", "this is a COLLADA file; export glTF (.glb) instead"},
    Refusal{".obj", "", "this is an OBJ file, which has no joints; export glTF (.glb) instead"},
    Refusal{".usd", "", kUsd},
    Refusal{".usda", "#usda ", kUsd},
    Refusal{".usdc", "PXR-USDC", kUsd},
    Refusal{".usdz", "", kUsd},
    Refusal{".md5camera", "", "this is an MD5 camera path; pass .md5mesh and .md5anim files"},
    Refusal{".zip", "PK\x03\x04", "this is a ZIP archive; unpack it first"},
    Refusal{".gz", "\x1F\x8B", "this is a gzip archive; unpack it first"},
};

std::string explain_unknown(const std::string& path, std::string_view extension) {
  if (file_type_at(to_path(path)) == std::filesystem::file_type::directory)
    return "this is a folder; name the files in it";
  if (is_image_name(path)) return "this is an image; it is imported with the model that names it";
  const auto refusal = std::ranges::find(kRefusals, extension, &Refusal::extension);
  if (refusal != kRefusals.end()) return std::string{refusal->advice};
  std::string known;
  for (const Format& format : kFormats) known.append(" ").append(format.extension);
  return fmt::format("cannot tell the format from the extension \"{}\"; export one of{}", extension,
                     known);
}

}  // namespace

const Format* find_format(const std::string& path) {
  const auto format = std::ranges::find(kFormats, File{path}.extension(), &Format::extension);
  return format == kFormats.end() ? nullptr : &*format;
}

const Format& format_of(const std::string& path) {
  if (const Format* format = find_format(path)) return *format;
  throw ImportError{{path}, explain_unknown(path, File{path}.extension())};
}

void check_signature(const File& file) {
  if (is_fbx(file.bytes) && file.extension() != ".fbx") {
    throw ImportError{{file.path}, "this is an FBX file; give it the extension .fbx"};
  }
  if (mb::is_binary_scene(file) && !is_maya_scene(file.path)) {
    throw ImportError{{file.path}, "this is a Maya binary scene; give it the extension .mb"};
  }
  for (const Refusal& refusal : kRefusals) {
    if (!refusal.signature.empty() && file.bytes.starts_with(refusal.signature)) {
      throw ImportError{{file.path}, refusal.advice};
    }
  }
}

}  // namespace tendon::importers
