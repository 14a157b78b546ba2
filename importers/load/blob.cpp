#include "load/blob.hpp"

#include "tendon/importers/compile.hpp"

namespace tendon::importers {

Asset open_blob(const File& file, Skeleton skeleton) {
  const Result<Asset> asset = Asset::open(std::as_bytes(std::span{file.bytes}), {skeleton});
  if (!asset) throw ImportError{{file.path}, asset.error().message()};
  return *asset;
}

// NOLINTNEXTLINE(performance-unnecessary-value-param): every format's reader has this signature.
Scene read_blob(File file, const Context& /*context*/) {
  const Asset asset = open_blob(file);
  if (!asset.skeleton()) {
    throw ImportError{{file.path}, "this blob holds clips but no skeleton; import their sources"};
  }
  return decompile(asset);
}

}  // namespace tendon::importers
