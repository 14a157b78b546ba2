#include "tendon/animator.hpp"

#include <algorithm>

#include "animator/definition.hpp"

namespace tendon {
namespace {

template <class Named>
std::optional<std::uint32_t> index_named(const format::Array<Named>& array, std::string_view name) {
  const auto* found =
      std::ranges::find(array, name, [](const Named& named) { return text(named.name); });
  return found == array.end() ? std::nullopt : std::optional<std::uint32_t>{found - array.begin()};
}

}  // namespace

std::optional<Animator> Animator::of(const Asset& asset) noexcept {
  const auto sections = format::sections_tagged(data_of(asset), format::Animator::kTag);
  if (sections.empty() || !asset.skeleton()) return std::nullopt;
  auto animator =
      view_of<Animator>(format::section_data<format::Animator>(data_of(asset), sections[0]));
  animator.asset_ = asset;
  animator.extras_ = format::find_section<format::AnimatorExtras>(data_of(asset));
  animator.timing_ = format::find_section<format::AnimatorTiming>(data_of(asset));
  animator.clip_sections_ = format::sections_tagged(data_of(asset), format::Clip::kTag).data();
  const auto matches = [](const format::LayerExtras& layer) {
    return layer.matching_state != format::kNone;
  };
  if (animator.extras_ != nullptr && std::ranges::any_of(animator.extras_->layers, matches))
    animator.database_ = MotionDatabase::of(asset).value_or(MotionDatabase{});
  return animator;
}

Skeleton Animator::skeleton() const noexcept {
  return overrides_ != nullptr ? overrides_->skeleton_ : asset_.skeleton();
}

std::size_t Animator::parameter_count() const noexcept { return data_of(*this).parameters.count; }

std::string_view Animator::parameter_name(ParameterId parameter) const noexcept {
  return text(element_at(data_of(*this).parameters, parameter).name);
}

std::optional<ParameterId> Animator::find_parameter(std::string_view name) const noexcept {
  return index_named(data_of(*this).parameters, name);
}

std::size_t Animator::layer_count() const noexcept { return data_of(*this).layers.count; }

std::string_view Animator::layer_name(std::size_t layer) const noexcept {
  return text(layer_at(*this, layer).name);
}

std::size_t Animator::state_count(std::size_t layer) const noexcept {
  return layer_at(*this, layer).states.count;
}

std::string_view Animator::state_name(std::size_t layer, std::size_t state) const noexcept {
  return text(element_at(layer_at(*this, layer).states, state).name);
}

std::optional<std::size_t> Animator::find_state(std::size_t layer,
                                                std::string_view name) const noexcept {
  return index_named(layer_at(*this, layer).states, name);
}

}  // namespace tendon
