/* What an engine's plug-in does: it holds the static library, and exports functions of its own. */

#include <tendon/tendon.h>

#ifdef _WIN32
__declspec(dllexport)
#endif
    size_t plug_in_count_joints(const void* bytes, size_t size) {
  TendonAsset* asset = tendon_open(bytes, size, NULL, NULL);
  const size_t count = tendon_joint_count(asset);
  tendon_close(asset);
  return count;
}
