#include "asset_resource.hpp"

namespace tendon::godot {
namespace {

constexpr int kErrorFileCorrupt = 16;  // Godot's ERR_FILE_CORRUPT.
constexpr int kModeRead = 1;           // Its FileAccess.READ.

// Godot's loader keeps it alive.
ObjectId loader;

const Blob& blob_in(const AssetResource& resource) {
  if (!resource.blob()) throw CallError{"the asset is empty; load a .tendon file"};
  return *resource.blob();
}

Variant load(Instance& /*loader*/, const std::string& path) {
  const Variant file =
      singleton("ClassDB").call("class_call_static", "FileAccess", "open", path, kModeRead);
  // Godot puts the cause into words.
  if (file.is_null())
    return singleton("ClassDB").call("class_call_static", "FileAccess", "get_open_error");
  Variant result = kErrorFileCorrupt;
  guard(path, [&] {
    const Variant resource = Class::make("TendonAsset");
    const Variant bytes = file.call("get_buffer", file.call("get_length"));
    static_cast<AssetResource&>(*Instance::of(resource))
        .set_bytes(bytes.as<std::vector<std::byte>>());
    result = resource;
  });
  return result;
}

void add_resource() {
  Class::add<AssetResource>("TendonAsset", "Resource")
      .property({.name = "bytes", .usage = Usage::kSaved}, callback([](AssetResource& self) {
                  return self.blob() ? self.blob()->bytes() : std::span<const std::byte>{};
                }),
                callback([](AssetResource& self, std::vector<std::byte> bytes) {
                  // Godot gives the copy of an empty asset its lack of bytes.
                  if (self.blob() || !bytes.empty()) self.set_bytes(std::move(bytes));
                }))
      .method("get_clip_names",
              callback([](AssetResource& self) { return blob_in(self).clip_names(); }))
      .method("get_clip_duration", callback([](AssetResource& self, const std::string& clip) {
                return blob_in(self).clip(clip).duration();
              }),
              {"clip"});
}

void add_loader() {
  Class::add<Instance>("TendonAssetLoader", "ResourceFormatLoader", Class::kHidden)
      .override_method("_get_recognized_extensions",
                       callback([](Instance&) { return std::vector<std::string>{"tendon"}; }))
      .override_method("_handles_type", callback([](Instance&, const StringName& type) {
                         return type.as<std::string>() == "TendonAsset" ||
                                type.as<std::string>() == "Resource";
                       }))
      .override_method("_get_resource_type", callback([](Instance&, const std::string& path) {
                         return std::string{path.ends_with(".tendon") ? "TendonAsset" : ""};
                       }))
      .override_method("_load", callback(std::function{load}));
  const Variant made = Class::make("TendonAssetLoader");
  singleton("ResourceLoader").call("add_resource_format_loader", made);
  loader = ObjectId{made};
}

}  // namespace

void AssetResource::set_bytes(std::vector<std::byte> bytes) {
  blob_ = std::make_shared<Blob>(std::move(bytes));
  self().call("emit_changed");
}

void add_asset_classes() {
  add_resource();
  add_loader();
}

void remove_asset_classes() {
  if (loader.get()) singleton("ResourceLoader").call("remove_resource_format_loader", loader.get());
  Class::remove("TendonAssetLoader");
  Class::remove("TendonAsset");
}

}  // namespace tendon::godot
