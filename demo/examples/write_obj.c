/* Tendon from C: poses a character, skins it on the CPU, and prints it as a Wavefront OBJ file,
 * which any 3D viewer opens.
 *
 *   example-write-obj character.tendon run 0.2 > run.obj */

#include <stdio.h>
#include <stdlib.h>
#include <tendon/tendon.h>

static void fail(const char* subject, const char* problem) {
  fprintf(stderr, "%s: %s\n", subject, problem);
  exit(1);
}

static void* allocate(size_t size) {
  void* memory = malloc(size > 0 ? size : 1);
  if (memory == NULL) fail("malloc", "out of memory");
  return memory;
}

/* Memory from malloc is aligned well enough for tendon_open. */
static void* read_file(const char* path, size_t* size) {
  FILE* file = fopen(path, "rb");
  if (file == NULL || fgetc(file) == EOF) fail(path, "cannot be read");
  const long length = fseek(file, 0, SEEK_END) == 0 ? ftell(file) : -1;
  if (length < 0 || fseek(file, 0, SEEK_SET) != 0) fail(path, "cannot be read");
  *size = (size_t)length;
  void* bytes = allocate(*size);
  if (fread(bytes, 1, *size, file) != *size) fail(path, "cannot be read");
  fclose(file);
  return bytes;
}

/* OBJ numbers the vertices of all its meshes together. Returns the next mesh's first number. */
static size_t print_mesh(const TendonAsset* asset, size_t index, const TendonMatrix3x4* palette,
                         size_t first) {
  const TendonMesh mesh = tendon_mesh(asset, index);
  float* positions = allocate(mesh.vertex_count * 3 * sizeof(float));

  /* What is left out, here normals and tangents, is not computed. */
  const TendonSkinOutput output = {.capacity = mesh.vertex_count, .positions = {positions, 0}};
  tendon_skin_vertices(asset, index, palette, tendon_palette_size(asset), &output);

  printf("o %s\n", mesh.name);
  for (size_t i = 0; i < mesh.vertex_count * 3; i += 3) {
    printf("v %g %g %g\n", positions[i], positions[i + 1], positions[i + 2]);
  }
  for (size_t i = 0; i < mesh.index_count; i += 3) {
    const uint32_t* corners = &mesh.indices[i];
    printf("f %zu %zu %zu\n", first + corners[0], first + corners[1], first + corners[2]);
  }
  free(positions);
  return first + mesh.vertex_count;
}

int main(int argc, char** argv) {
  if (argc != 4) {
    fputs("usage: example-write-obj BLOB CLIP SECONDS\n", stderr);
    return 2;
  }
  const char* path = argv[1];
  const char* clip_name = argv[2];
  char* rest = NULL;
  const float seconds = strtof(argv[3], &rest);
  if (rest == argv[3] || *rest != '\0') fail(argv[3], "is not a number of seconds");

  size_t size = 0;
  void* bytes = read_file(path, &size);
  const char* error = NULL;
  TendonAsset* asset = tendon_open(bytes, size, NULL, &error);
  if (asset == NULL) fail(path, error);
  if (tendon_mesh_count(asset) == 0) fail(path, "has no mesh");
  const size_t clip = tendon_find_clip(asset, clip_name);
  if (clip == TENDON_NONE) fail(clip_name, "no such clip; `tendon info` lists them");

  /* A game makes these two once. */
  TendonPose* pose = tendon_pose_create(asset);
  const size_t palette_size = tendon_palette_size(asset);
  TendonMatrix3x4* palette = allocate(palette_size * sizeof(TendonMatrix3x4));

  /* It does this each frame: from a clip to a pose, and on to the matrices that move vertices. */
  tendon_sample(asset, clip, seconds, kTendonClamp, pose);
  tendon_build_palette(pose, asset, palette, palette_size, NULL);

  size_t first = 1;
  for (size_t mesh = 0; mesh < tendon_mesh_count(asset); ++mesh) {
    first = print_mesh(asset, mesh, palette, first);
  }
  if (fflush(stdout) != 0 || ferror(stdout)) fail("standard output", "cannot be written");

  free(palette);
  tendon_pose_destroy(pose);
  tendon_close(asset);
  free(bytes); /* Last, because the asset and the pose point into them. */
  return 0;
}
