#pragma once

// TendonAsset: a .tendon file as one of Godot's resources.

#include "binding/class.hpp"
#include "blob.hpp"

namespace tendon::godot {

class AssetResource : public Instance {
 public:
  /// Null while it is empty. It is another one after the file has been loaded again.
  [[nodiscard]] const std::shared_ptr<Blob>& blob() const noexcept { return blob_; }

  /// Throws, and stays as it was, if they are not a blob.
  void set_bytes(std::vector<std::byte> bytes);

 private:
  std::shared_ptr<Blob> blob_;
};

/// Also teaches Godot to load the files.
void add_asset_classes();
void remove_asset_classes();

}  // namespace tendon::godot
