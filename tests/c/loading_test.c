/* Loads the shared C library and a plug-in at run time, as Unity, Godot and Python do.
 * usage: test-c-shared LIBRARY PLUG_IN format1.tendon */

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <tendon/tendon.h>

#ifdef _WIN32
#include <windows.h>
#define OPEN(path) (void*)LoadLibraryA(path)
#define FIND(library, name) (void*)GetProcAddress(library, name)
#else
#include <dlfcn.h>
#define OPEN(path) dlopen(path, RTLD_NOW | RTLD_LOCAL)
#define FIND(library, name) dlsym(library, name)
#endif

/* Calls the library's function of this name, as the header declares it. */
#define CALL(name) ((__typeof__(name)*)need(FIND(library, #name), #name))
#define CHECK(condition) need((condition) ? &bytes : NULL, #condition)

static uint64_t bytes[1 << 13];

static void* need(void* found, const char* what) {
  if (found != NULL) return found;
  fprintf(stderr, "FAILED: %s\n", what);
  exit(1);
}

int main(int count, char** arguments) {
  CHECK(count == 4);
  void* library = need(OPEN(arguments[1]), arguments[1]);
  void* plug_in = need(OPEN(arguments[2]), arguments[2]);
  FILE* file = need(fopen(arguments[3], "rb"), arguments[3]);
  const size_t size = fread(bytes, 1, sizeof bytes, file);
  fclose(file);

  const unsigned version = CALL(tendon_version)();
  char text[32];
  snprintf(text, sizeof text, "%u.%u.%u", version / 10000, version / 100 % 100, version % 100);
  CHECK(strcmp(text, EXPECTED_VERSION) == 0);

  /* The place is that of format1.txt, to within the error that clips are compressed to. */
  TendonAsset* asset = CALL(tendon_open)(bytes, size, NULL, NULL);
  TendonPose* pose = need(CALL(tendon_pose_create)(asset), "a pose");
  CALL(tendon_sample)(asset, 0, 0, kTendonClamp, pose);
  const size_t joint = CALL(tendon_find_joint)(asset, "joint17");
  CHECK(fabsf(CALL(tendon_model_from_joint)(pose, joint).rows[1][3] - 0.235311F) < 1e-4F);
  CHECK(CALL(tendon_take_error)() == NULL);
  CHECK(CALL(tendon_joint_count)(NULL) == 0 && CALL(tendon_take_error)() != NULL);
  CALL(tendon_pose_destroy)(pose);
  CALL(tendon_close)(asset);

  size_t plug_in_count_joints(const void* blob, size_t blob_size);
  library = plug_in;
  CHECK(CALL(plug_in_count_joints)(bytes, size) == 18);
  return 0;
}
