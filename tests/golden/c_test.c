/* The C API, from C, on the golden blobs. */

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <tendon/tendon.h>

static int failures = 0;

#define CHECK(condition) check(condition, #condition)
static void check(bool holds, const char* text) {
  if (!holds) fprintf(stderr, "FAILED: %s\n", text);
  failures += !holds;
}

static bool is_near(float a, float b) { return fabsf(a - b) < 1e-4F; }

static void count_steps(void* count, const char* name, float seconds) {
  *(int*)count += strcmp(name, "step") == 0 && seconds == 0.25F;
}

static void check_poses(const TendonAsset* asset, TendonPose* pose, TendonPose* other) {
  const size_t root = tendon_find_joint(asset, "joint0");
  const TendonTransform left = {{-1, 0, 0}, {0, 0, 0, 1}, {1, 1, 1}};
  const TendonTransform right = {{3, 0, 0}, {0, 0, 0, 1}, {1, 1, 1}};
  CHECK(tendon_joint_parent(asset, root) == TENDON_NONE);
  CHECK(tendon_find_joint(asset, "tail") == TENDON_NONE);

  const size_t wave = tendon_find_clip(asset, "wave");
  tendon_sample(asset, wave, 1.5F, tendon_clip_wrap(asset, wave), pose);
  CHECK(is_near(tendon_pose_channel(pose, tendon_find_channel(asset, "smile")), 1));
  tendon_pose_set_local(pose, root, &left);
  tendon_pose_set_local(other, root, &right);
  tendon_blend(pose, other, 0.5F, pose);
  CHECK(is_near(tendon_pose_local(pose, root).translation[0], 1));
  tendon_overlay(pose, other, 1, asset, tendon_find_mask(asset, "half"), pose);
  tendon_add(pose, other, 1, asset, TENDON_NONE, pose);
  CHECK(is_near(tendon_model_from_joint(pose, root).rows[0][3], 5));
}

/* In the rest pose, skinning moves every vertex only as the whole model is moved. */
static void check_skinning(const TendonAsset* asset, const TendonPose* rest) {
  const TendonMatrix3x4 shift = {{{1, 0, 0, 2}, {0, 1, 0, 2}, {0, 0, 1, 2}}};
  TendonMatrix3x4 palette[18];
  float vertices[21][6];
  float tangents[21][4];
  const TendonMesh mesh = tendon_mesh(asset, 0);
  const TendonSkinOutput output = {21,
                                   {vertices[0], sizeof vertices[0]},
                                   {vertices[0] + 3, sizeof vertices[0]},
                                   {tangents[0], 0}};
  tendon_build_palette(rest, asset, palette, 18, &shift);
  tendon_skin_vertices(asset, 0, palette, tendon_palette_size(asset), &output);
  CHECK(mesh.vertex_count == 21);
  for (size_t i = 0; i < 21 * 3; ++i) {
    CHECK(is_near(vertices[i / 3][i % 3], mesh.positions[i] + 2));
    CHECK(is_near(vertices[i / 3][3 + i % 3], mesh.normals[i]));
    CHECK(is_near(tangents[i / 3][i % 3], mesh.tangents[i / 3 * 4 + i % 3]));
  }
  tendon_build_palette(rest, asset, palette, 18, NULL);
  CHECK(is_near(palette[0].rows[0][3], 0));

  CHECK(mesh.texture < tendon_texture_count(asset));
  const TendonTexture texture = tendon_texture(asset, mesh.texture);
  CHECK(texture.rgba[texture.width * texture.height * 4 - 1] == 8);
}

static void check_animator(const TendonAsset* asset, TendonPose* pose) {
  TendonAnimator* animator = tendon_animator_create(asset);
  const size_t speed = tendon_animator_find_parameter(animator, "speed");
  size_t size = 0;
  int steps = 0;
  tendon_animator_set(animator, speed, 0);
  const void* state = tendon_animator_bytes(animator, &size);
  void* saved = memcpy(malloc(size), state, size);

  tendon_animator_set(animator, speed, 1);
  /* Two loops turn by 1, less what the inertial start from standing holds back. */
  CHECK(is_near(tendon_animator_advance(animator, 2, count_steps, &steps).yaw, 0.94F));
  CHECK(steps == 2);
  tendon_animator_sample(animator, pose);
  CHECK(strcmp(tendon_animator_current_state(animator, 0), "move") == 0);
  CHECK(tendon_animator_restore(animator, saved, size));
  CHECK(strcmp(tendon_animator_current_state(animator, 0), "still") == 0);
  free(saved);
  tendon_animator_destroy(animator);
}

/* In C, an enum can hold any number. */
static void check_wrong_enum(const TendonAsset* asset, TendonPose* pose) {
  tendon_sample(asset, 0, 0, (TendonWrap)99, pose);
  CHECK(tendon_take_error() != NULL);
  tendon_sample(asset, 0, 0, kTendonLoop, pose);
  CHECK(tendon_take_error() == NULL);
}

static void check_materials(const TendonAsset* asset) {
  const TendonMeshExtras stem = tendon_mesh_extras(asset, 0);
  const TendonMeshExtras leaf = tendon_mesh_extras(asset, 1);
  CHECK(stem.alpha_mode == kTendonOpaque && !stem.double_sided && stem.second_uvs == NULL);
  CHECK(leaf.alpha_mode == kTendonMask && leaf.alpha_cutoff == 0.25F && leaf.double_sided);
  CHECK(leaf.source_vertices[2] == 7 && leaf.second_uvs[4] == 7);

  const TendonEncodedTexture file = tendon_encoded_texture(asset, 1);
  CHECK(strcmp(file.media_type, "image/ktx2") == 0 && file.size == 3 && file.bytes[2] == 7);
  CHECK(tendon_texture(asset, 1).rgba == NULL && tendon_texture(asset, 1).width == 8);
  CHECK(tendon_encoded_texture(asset, 0).bytes == NULL);
}

static void check_sampler(const TendonAsset* asset) {
  enum { kClampToEdge = 33071, kMirrored = 33648, kNearest = 9728, kNearestMipmapNearest = 9984 };
  const TendonTextureSampler sampler = tendon_mesh_sampler(asset, 0);
  CHECK(sampler.wrap_u == kClampToEdge && sampler.wrap_v == kMirrored);
  CHECK(sampler.mag_filter == kNearest && sampler.min_filter == kNearestMipmapNearest);
}

static uint64_t bytes[1 << 13];

/* Into `bytes`. Returns how many there are. */
static size_t read_blob(const char* path) {
  FILE* file = fopen(path, "rb");
  if (file == NULL) exit(2);
  const size_t size = fread(bytes, 1, sizeof bytes, file);
  fclose(file);
  return size;
}

int main(int argc, char** argv) {
  if (argc != 4) return 2;
  const size_t size = read_blob(argv[1]);
  const char* error = NULL;
  CHECK(tendon_open(bytes, size / 2, NULL, &error) == NULL && strstr(error, "cut short") != NULL);
  TendonAsset* asset = tendon_open(bytes, size, NULL, &error);
  if (asset == NULL) return 1;
  TendonPose* pose = tendon_pose_create(asset);
  TendonPose* other = tendon_pose_create(asset);
  check_skinning(asset, pose);
  check_poses(asset, pose, other);
  check_animator(asset, pose);
  check_wrong_enum(asset, pose);
  tendon_pose_destroy(other);
  tendon_pose_destroy(pose);
  tendon_close(asset);

  asset = tendon_open(bytes, read_blob(argv[2]), NULL, NULL);
  if (asset == NULL) return 1;
  check_materials(asset);
  tendon_close(asset);

  asset = tendon_open(bytes, read_blob(argv[3]), NULL, NULL);
  if (asset == NULL) return 1;
  check_sampler(asset);
  tendon_close(asset);
  return failures == 0 ? 0 : 1;
}
