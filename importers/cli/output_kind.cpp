#include "cli/output_kind.hpp"

#include <fmt/format.h>

#include <array>

#include "tendon/asset.hpp"
#include "text/file.hpp"
#include "text/paths.hpp"
#include "text/system.hpp"

namespace tendon::cli {
namespace {

struct KindTraits {
  std::string_view description;
  std::string_view extension;
  bool (*starts_like)(std::string_view head);
};

bool starts_like_blob(std::string_view head) {
  constexpr std::size_t kMagicSize = 4;  // Anything shorter is taken for a blob that was cut.
  const Result<Asset> asset = Asset::open(std::as_bytes(std::span{head}));
  return head.size() >= kMagicSize && (asset || asset.error().code() != ErrorCode::kNotABlob);
}

bool starts_like_depfile(std::string_view head) {
  return head.substr(0, head.find('\n')).ends_with(": \\");
}

// In the order of `OutputKind`.
constexpr std::array<KindTraits, 6> kOutputKinds{{
    {"a Tendon blob", ".tendon", starts_like_blob},
    {"a depfile", ".d", starts_like_depfile},
    {"a GLB file", ".glb", [](std::string_view head) { return head.starts_with("glTF"); }},
    {"a .anim file", ".anim",
     [](std::string_view head) { return head.starts_with("animVersion"); }},
    {"a PNG image", ".png", [](std::string_view head) { return head.starts_with("\x89PNG"); }},
    {"an SVG image", ".svg", [](std::string_view head) { return head.starts_with("<svg"); }},
}};

}  // namespace

void refuse_other_kind(const std::string& path, OutputKind kind) {
  // Enough for the first line of a depfile, which is a path.
  constexpr std::size_t kHeadSize = 8192;
  const KindTraits& traits = kOutputKinds.at(static_cast<std::size_t>(kind));
  std::error_code missing;
  const auto size = std::filesystem::file_size(importers::to_path(path), missing);
  if (missing || size == 0 || importers::File{path}.extension() == traits.extension) return;

  std::string head(kHeadSize, '\0');
  const importers::FileHandle file = importers::open_file(path, "rb");
  head.resize(file ? std::fread(head.data(), 1, head.size(), file.get()) : 0);
  if (traits.starts_like(head)) return;
  throw importers::ImportError{
      {path},
      fmt::format("this file is not {}, so it was left as it is; end the output's name in {}",
                  traits.description, traits.extension)};
}

}  // namespace tendon::cli
