#include "asset_resource.hpp"

namespace tendon::godot {
namespace {

constexpr int kErrorFileCorrupt = 16;  // Godot's ERR_FILE_CORRUPT.

// Godot's loader keeps it alive.
ObjectId loader;

const Blob& blob_in(const AssetResource& resource) {
  if (!resource.blob()) throw CallError{"the asset is empty; load a .tendon file"};
  return *resource.blob();
}

Variant load(Instance& /*loader*/, const std::string& path) {
  Variant resource = Class::make("TendonAsset");
  const Variant bytes =
      singleton("ClassDB").call("class_call_static", "FileAccess", "get_file_as_bytes", path);
  bool is_loaded = false;
  guard(path, [&] {
    static_cast<AssetResource&>(*Instance::of(resource))
        .set_bytes(bytes.as<std::vector<std::byte>>());
    is_loaded = true;
  });
  return is_loaded ? resource : Variant{kErrorFileCorrupt};
}

void add_resource() {
  Class::add<AssetResource>("TendonAsset", "Resource")
      .property({.name = "bytes", .usage = Usage::kSaved}, callback([](AssetResource& self) {
                  return self.blob() ? self.blob()->bytes() : std::span<const std::byte>{};
                }),
                callback(&AssetResource::set_bytes))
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
