#pragma once

#include <map>

#include "support/files.hpp"
#include "tendon/asset.hpp"

namespace tendon::test {

/// The golden blobs that have an animator, by name.
inline const std::map<std::string, Asset>& golden_animators() {
  static std::map<std::string, std::string> blobs;
  static std::map<std::string, Asset> assets;
  if (!assets.empty()) return assets;
  for (const std::string name : {"format1", "format2", "fighter", "wanderer", "walker"}) {
    blobs[name] = read_bytes(TENDON_GOLDEN "/" + name + ".tendon");
    assets[name] = *Asset::open(std::as_bytes(std::span{blobs[name]}));
  }
  return assets;
}

}  // namespace tendon::test
