#include "c/checks.hpp"

namespace tendon::c {

extern "C" {

size_t tendon_gpu_mesh_size(const TendonAsset* asset, size_t mesh) {
  return is_mesh(mesh, asset) ? gpu_mesh_size(asset->value.mesh(mesh)) : 0;
}

bool tendon_write_gpu_mesh(const TendonAsset* asset, size_t mesh, uint32_t* words,
                           size_t capacity) {
  if (!is_mesh(mesh, asset)) return false;
  const Mesh view = asset->value.mesh(mesh);
  if (!has_room(words, capacity, gpu_mesh_size(view))) return false;
  write_gpu_mesh(view, {words, capacity});
  return true;
}

}  // extern "C"
}  // namespace tendon::c
