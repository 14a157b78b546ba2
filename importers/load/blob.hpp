#pragma once

#include "tendon/asset.hpp"
#include "text/file.hpp"

namespace tendon::importers {

/// Goes by the extension, ignoring case.
bool is_blob(const std::string& path);

/// `Asset::open` that throws `ImportError`. The asset is a view of the file's bytes.
Asset open_blob(const File& file, Skeleton skeleton = {});

/// Reads a compiled asset back, to within the error that it was compiled with.
Scene read_blob(File file, const Context& context);

}  // namespace tendon::importers
