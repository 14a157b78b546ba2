/* What the package's Mixer does for every bone in every frame. */

#include "mixer.h"

#include "columns.h"

typedef int32_t Mask __attribute__((vector_size(16)));

static inline Quad choose(Mask is_first, Quad first, Quad second) {
  return (Quad)((is_first & (Mask)first) | (~is_first & (Mask)second));
}

static inline Quad magnitude(Quad quad) { return (Quad)((Mask)quad & INT32_MAX); }

/** `outer` and `result` are columns, so that each number of `inner` is only ever spread out. */
static inline void multiply_columns(const Quad outer[4], const TendonMatrix3x4* inner,
                                    Quad result[4]) {
  const float(*rows)[4] = inner->rows;
  const Quad x = outer[0] * rows[0][0] + outer[1] * rows[1][0] + outer[2] * rows[2][0];
  const Quad y = outer[0] * rows[0][1] + outer[1] * rows[1][1] + outer[2] * rows[2][1];
  const Quad z = outer[0] * rows[0][2] + outer[1] * rows[1][2] + outer[2] * rows[2][2];
  result[3] = outer[0] * rows[0][3] + outer[1] * rows[1][3] + (outer[2] * rows[2][3] + outer[3]);
  result[0] = x;
  result[1] = y;
  result[2] = z;
}

static TendonMatrix3x4 product(const TendonMatrix3x4* outer, const TendonMatrix3x4* inner) {
  const Quad* rows = (const Quad*)inner->rows;
  TendonMatrix3x4 result;
  for (size_t row = 0; row < 3; ++row) {
    const float* by = outer->rows[row];
    *(Quad*)result.rows[row] =
        rows[0] * by[0] + rows[1] * by[1] + rows[2] * by[2] + (Quad){0, 0, 0, by[3]};
  }
  return result;
}

static Quad cross(Quad a, Quad b) {
  return (Quad){a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0], 0};
}

static float dot(Quad a, Quad b) { return a[0] * b[0] + a[1] * b[1] + a[2] * b[2]; }

/** All zeros for a matrix that has none. What hangs from such a one is not seen anyway. */
static TendonMatrix3x4 inverse(const TendonMatrix3x4* matrix) {
  Quad columns[4];
  to_columns(matrix, last_row(), columns);
  const float determinant = dot(columns[0], cross(columns[1], columns[2]));
  TendonMatrix3x4 result = {{{0}}};
  for (size_t row = 0; row < 3 && __builtin_isnormal(determinant); ++row) {
    const Quad across = cross(columns[(row + 1) % 3], columns[(row + 2) % 3]) / determinant;
    *(Quad*)result.rows[row] = across;
    result.rows[row][3] = -dot(across, columns[3]);
  }
  return result;
}

static TendonTransform wrapped_local(const TendonWebNode* node, const TendonPose* pose,
                                     const TendonMatrix3x4* model) {
  TendonMatrix3x4 matrix;
  if (node->way == kTendonWrapped) {
    const TendonTransform local = tendon_pose_local(pose, node->joint);
    matrix = tendon_to_matrix(&local);
  } else {
    const TendonMatrix3x4 above_from_model = inverse(&model[node->above]);
    matrix = product(&above_from_model, &model[node->joint]);
  }
  matrix = product(&node->before, &matrix);
  matrix = product(&matrix, &node->after);
  return tendon_to_transform(&matrix);
}

/** Returns whether any differed. They are read one at a time, as they were just written: a wider
 * load would have to wait for those stores. */
static inline bool replace(float* old, const volatile float* now, size_t count, float factor) {
  bool differs = false;
  for (size_t i = 0; i < count; ++i) {
    const float value = now[i] * factor;
    differs |= value != old[i];
    old[i] = value;
  }
  return differs;
}

/** Finds each node's local transform, and which parts of it have changed. */
void tendon_web_pose_nodes(const TendonPose* pose, const TendonMatrix3x4* model,
                           TendonWebNode* nodes, size_t count) {
  for (TendonWebNode* node = nodes; node != nodes + count; ++node) {
    const bool is_copied = node->way == kTendonCopied;
    const TendonTransform local =
        is_copied ? tendon_pose_local(pose, node->joint) : wrapped_local(node, pose, model);
    node->has_moved =
        replace(node->local.translation, local.translation, 3, is_copied ? node->unit : 1);
    node->has_turned = replace(node->local.rotation, local.rotation, 4, 1);
    node->has_grown = replace(node->local.scale, local.scale, 3, 1);
  }
}

/** Writes a skeleton's bone matrices, as columns. */
void tendon_web_bone_matrices(const Quad world_from_model[4], const TendonMatrix3x4* model,
                              const TendonSkinEntry* bones, size_t count, Quad* columns) {
  const Quad world[4] = {world_from_model[0], world_from_model[1], world_from_model[2],
                         world_from_model[3]};
  for (size_t bone = 0; bone < count; ++bone) {
    Quad world_from_joint[4];
    multiply_columns(world, &model[bones[bone].joint], world_from_joint);
    multiply_columns(world_from_joint, &bones[bone].joint_from_mesh, &columns[4 * bone]);
  }
}

/** Writes the least corner of a box around one or more boxes, in model space, and then the most. */
void tendon_web_bounds(const TendonMatrix3x4* model, const TendonWebBox* boxes, size_t count,
                       Quad corners[2]) {
  const Quad last = last_row();
  Quad low = (Quad){0} + __builtin_inff();
  Quad high = -low;
  for (const TendonWebBox* box = boxes; box != boxes + count; ++box) {
    Quad axes[4];
    to_columns(&model[box->joint], last, axes);
    const float* centre = box->centre;
    const float* extents = box->extents;
    const Quad middle = axes[0] * centre[0] + axes[1] * centre[1] + (axes[2] * centre[2] + axes[3]);
    const Quad reach = magnitude(axes[0]) * extents[0] + magnitude(axes[1]) * extents[1] +
                       magnitude(axes[2]) * extents[2];
    low = choose(middle - reach < low, middle - reach, low);
    high = choose(high < middle + reach, middle + reach, high);
  }
  corners[0] = low;
  corners[1] = high;
}
