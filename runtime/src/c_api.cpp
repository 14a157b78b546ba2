#include "access.hpp"
#include "tendon/tendon.h"
#include "tendon/tendon.hpp"

struct TendonAsset : tendon::Asset {};
struct TendonPose : tendon::Pose {};
struct TendonAnimator {
  tendon::AnimatorState state;
  tendon::Scratch scratch;
};

namespace {

using namespace tendon;

template <class Index>
size_t or_none(const std::optional<Index>& index) {
  return index ? *index : TENDON_NONE;
}

// An index too large for an id must stay out of range.
std::uint32_t to_id(size_t index) { return std::min<size_t>(index, UINT32_MAX); }

template <class NameAt>
size_t index_named(size_t count, std::string_view name, NameAt name_at) {
  for (size_t index = 0; index < count; ++index) {
    if (name_at(index) == name) return index;
  }
  return TENDON_NONE;
}

std::span<const float> mask_of(const TendonAsset* asset, size_t mask) {
  return mask == TENDON_NONE ? std::span<const float>{} : asset->mask(mask).weights;
}

template <class Vector>
const auto* numbers(std::span<const Vector> vectors) {
  return vectors.empty() ? nullptr : &vectors[0].x;
}

template <class Number>
const Number* data_or_null(std::span<const Number> values) {
  return values.empty() ? nullptr : values.data();
}

template <class Value>
Strided<Value> to_strided(const TendonStrided& attribute, size_t capacity) {
  if (attribute.first == nullptr) return {};
  return {reinterpret_cast<Value*>(attribute.first), capacity,
          attribute.stride != 0 ? attribute.stride : sizeof(Value)};
}

}  // namespace

TendonMisuseHandler tendon_set_misuse_handler(TendonMisuseHandler handler) {
  return tendon::set_misuse_handler(handler);
}

TendonAsset* tendon_open(const void* bytes, size_t size, const TendonAsset* with_skeleton,
                         const char** error) {
  const auto asset =
      Asset::open({static_cast<const std::byte*>(bytes), size},
                  {with_skeleton != nullptr ? with_skeleton->skeleton() : Skeleton{}});
  if (error != nullptr) *error = asset ? nullptr : asset.error().message();
  return asset ? new TendonAsset{*asset} : nullptr;
}

void tendon_close(TendonAsset* asset) { delete asset; }

size_t tendon_joint_count(const TendonAsset* asset) {
  return asset->skeleton() ? asset->skeleton().joint_count() : 0;
}

size_t tendon_find_joint(const TendonAsset* asset, const char* name) {
  return asset->skeleton() ? or_none(asset->skeleton().find_joint(name)) : TENDON_NONE;
}

const char* tendon_joint_name(const TendonAsset* asset, size_t joint) {
  return asset->skeleton().joint_name(to_id(joint)).data();
}

size_t tendon_joint_parent(const TendonAsset* asset, size_t joint) {
  return or_none(asset->skeleton().parent(to_id(joint)));
}

size_t tendon_find_channel(const TendonAsset* asset, const char* name) {
  return asset->skeleton() ? or_none(asset->skeleton().find_channel(name)) : TENDON_NONE;
}

size_t tendon_find_mask(const TendonAsset* asset, const char* name) {
  return index_named(asset->mask_count(), name,
                     [&](size_t mask) { return asset->mask(mask).name; });
}

size_t tendon_clip_count(const TendonAsset* asset) { return asset->clip_count(); }

size_t tendon_find_clip(const TendonAsset* asset, const char* name) {
  const std::optional<Clip> found = asset->find_clip(name);
  for (size_t index = 0; index < asset->clip_count(); ++index) {
    if (found == asset->clip(index)) return index;
  }
  return TENDON_NONE;
}

const char* tendon_clip_name(const TendonAsset* asset, size_t clip) {
  return asset->clip(clip).name().data();
}

float tendon_clip_duration(const TendonAsset* asset, size_t clip) {
  return asset->clip(clip).duration();
}

TendonWrap tendon_clip_wrap(const TendonAsset* asset, size_t clip) {
  return static_cast<TendonWrap>(asset->clip(clip).wrap());
}

size_t tendon_mesh_count(const TendonAsset* asset) { return asset->mesh_count(); }

TendonMesh tendon_mesh(const TendonAsset* asset, size_t mesh) {
  const Mesh view = asset->mesh(mesh);
  const Material material = view.material();
  const glm::vec4& color = material.base_color;
  return {view.name().data(),
          view.vertex_count(),
          view.indices().size(),
          numbers(view.positions()),
          numbers(view.normals()),
          numbers(view.tangents()),
          numbers(view.uvs()),
          numbers(view.colors()),
          {numbers(view.influences().entries), numbers(view.extra_influences().entries)},
          {numbers(view.influences().weights), numbers(view.extra_influences().weights)},
          view.indices().data(),
          material.name.data(),
          {color.x, color.y, color.z, color.w},
          or_none(material.texture)};
}

TendonMeshExtras tendon_mesh_extras(const TendonAsset* asset, size_t mesh) {
  const Mesh view = asset->mesh(mesh);
  const Material material = view.material();
  return {static_cast<TendonAlphaMode>(material.alpha_mode), material.alpha_cutoff,
          material.double_sided, numbers(view.second_uvs()), data_or_null(view.source_vertices())};
}

size_t tendon_texture_count(const TendonAsset* asset) { return asset->texture_count(); }

TendonTexture tendon_texture(const TendonAsset* asset, size_t texture) {
  const Texture image = asset->texture(texture);
  return {image.name.data(), image.width, image.height, data_or_null(image.rgba)};
}

TendonEncodedTexture tendon_encoded_texture(const TendonAsset* asset, size_t texture) {
  const Texture image = asset->texture(texture);
  if (image.encoded.empty()) return {};
  return {image.media_type.data(), image.encoded.data(), image.encoded.size()};
}

TendonPose* tendon_pose_create(const TendonAsset* asset) {
  return new TendonPose{Pose{asset->skeleton()}};
}

void tendon_pose_destroy(TendonPose* pose) { delete pose; }

TendonTransform tendon_pose_local(const TendonPose* pose, size_t joint) {
  const auto [t, q, s] = pose->local(to_id(joint));
  return {{t.x, t.y, t.z}, {q.x, q.y, q.z, q.w}, {s.x, s.y, s.z}};
}

void tendon_pose_set_local(TendonPose* pose, size_t joint, const TendonTransform* transform) {
  const auto& [t, q, s] = *transform;
  pose->set_local(to_id(joint), {{t[0], t[1], t[2]}, {q[3], q[0], q[1], q[2]}, {s[0], s[1], s[2]}});
}

float tendon_pose_channel(const TendonPose* pose, size_t channel) {
  require(channel < pose->channels().size(), "the skeleton has no such channel");
  return pose->channels()[channel];
}

void tendon_pose_set_active_joints(TendonPose* pose, size_t count) {
  pose->set_active_joints(count);
}

TendonMatrix3x4 tendon_model_from_joint(const TendonPose* pose, size_t joint) {
  return std::bit_cast<TendonMatrix3x4>(model_from_joint(*pose, to_id(joint)));
}

void tendon_sample(const TendonAsset* asset, size_t clip, float seconds, TendonWrap wrap,
                   TendonPose* pose) {
  sample(asset->clip(clip), seconds, *pose, static_cast<Wrap>(wrap));
}

void tendon_blend(const TendonPose* from, const TendonPose* to, float weight, TendonPose* result) {
  blend(*from, *to, weight, *result);
}

void tendon_overlay(const TendonPose* base, const TendonPose* layer, float weight,
                    const TendonAsset* asset, size_t mask, TendonPose* result) {
  overlay(*base, *layer, weight, mask_of(asset, mask), *result);
}

void tendon_add(const TendonPose* base, const TendonPose* difference, float weight,
                const TendonAsset* asset, size_t mask, TendonPose* result) {
  add(*base, *difference, weight, mask_of(asset, mask), *result);
}

size_t tendon_palette_size(const TendonAsset* asset) {
  return asset->skin() ? asset->skin().palette_size() : 0;
}

void tendon_build_palette(const TendonPose* pose, const TendonAsset* asset,
                          TendonMatrix3x4* palette, size_t capacity,
                          const TendonMatrix3x4* world_from_model) {
  build_palette(
      *pose, asset->skin(), {reinterpret_cast<Matrix3x4*>(palette), capacity},
      world_from_model != nullptr ? std::bit_cast<Matrix3x4>(*world_from_model) : Matrix3x4{});
}

void tendon_skin_vertices(const TendonAsset* asset, size_t mesh, const TendonMatrix3x4* palette,
                          size_t palette_size, const TendonSkinOutput* output) {
  const auto& [capacity, positions, normals, tangents] = *output;
  require(capacity >= asset->mesh(mesh).vertex_count(), "a buffer is too short for the mesh");
  skin_vertices(
      asset->mesh(mesh), {reinterpret_cast<const Matrix3x4*>(palette), palette_size},
      {to_strided<glm::vec3>(positions, capacity), to_strided<glm::vec3>(normals, capacity),
       to_strided<glm::vec4>(tangents, capacity)});
}

TendonAnimator* tendon_animator_create(const TendonAsset* asset) {
  const auto animator = Animator::of(*asset);
  return animator ? new TendonAnimator{AnimatorState{*animator}, Scratch{asset->skeleton()}}
                  : nullptr;
}

void tendon_animator_destroy(TendonAnimator* animator) { delete animator; }

size_t tendon_animator_find_parameter(const TendonAnimator* animator, const char* name) {
  return or_none(animator->state.animator().find_parameter(name));
}

void tendon_animator_set(TendonAnimator* animator, size_t parameter, float value) {
  animator->state.set(to_id(parameter), value);
}

const char* tendon_animator_current_state(const TendonAnimator* animator, size_t layer) {
  return animator->state.animator().state_name(layer, animator->state.current_state(layer)).data();
}

TendonRootMotion tendon_animator_advance(TendonAnimator* animator, float seconds,
                                         TendonEventHandler on_event, void* context) {
  return std::bit_cast<TendonRootMotion>(
      animator->state.advance(seconds, animator->scratch, [&](const Event& event) {
        if (on_event != nullptr) on_event(context, event.name.data(), event.seconds);
      }));
}

void tendon_animator_sample(TendonAnimator* animator, TendonPose* pose) {
  sample(animator->state, *pose, animator->scratch);
}

const void* tendon_animator_bytes(const TendonAnimator* animator, size_t* size) {
  *size = animator->state.bytes().size();
  return animator->state.bytes().data();
}

bool tendon_animator_restore(TendonAnimator* animator, const void* bytes, size_t size) {
  return animator->state.restore({static_cast<const std::byte*>(bytes), size});
}
