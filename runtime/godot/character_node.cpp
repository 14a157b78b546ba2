#include "character_node.hpp"

#include <algorithm>
#include <cmath>

#include "binding/engine.hpp"
#include "scene_frame.hpp"

namespace tendon::godot {
namespace {

constexpr std::string_view kParameterPrefix = "parameters/";

// Of a figure's size. A foot takes a ground that is up to half a leg away, which is about a quarter
// of a standing figure; a longer ray would find table tops.
constexpr float kRayReachInSizes = 0.25F;

Variant shown_value(const ParameterInfo& info, float value) {
  if (info.kind == ParameterKind::kNumber) return value;
  return info.kind == ParameterKind::kSwitch && value != 0;
}

}  // namespace

void CharacterNode::add_settings(const Class& its_class) {
  using Self = CharacterNode;
  its_class
      .enumeration("CallbackMode",
                   {"CALLBACK_MODE_PHYSICS", "CALLBACK_MODE_IDLE", "CALLBACK_MODE_MANUAL"})
      .enumeration("Detail",
                   {"DETAIL_POSE", "DETAIL_FEET", "DETAIL_GAZES", "DETAIL_HANDS", "DETAIL_SPRINGS"},
                   true)
      .property({.name = "asset", .hint = Hint::kResource, .hint_text = "TendonAsset"},
                callback([](Self& self) { return self.asset_; }), callback(&Self::set_asset))
      .property({.name = "autoplay", .hint = Hint::kSuggestions},
                callback([](Self& self) { return self.autoplay_; }), callback(&Self::set_autoplay))
      .property({.name = "active"}, callback([](Self& self) { return self.is_active_; }),
                callback(&Self::set_active))
      .property({.name = "callback_mode", .hint = Hint::kEnum, .hint_text = "Physics,Idle,Manual"},
                callback([](Self& self) { return self.callback_mode_; }),
                callback([](Self& self, int mode) {
                  self.callback_mode_ =
                      static_cast<CallbackMode>(checked_index(mode, 3, "callback mode"));
                }))
      .property({.name = "speed_scale", .hint = Hint::kRange, .hint_text = "0,4,0.01,or_greater"},
                callback([](Self& self) { return self.speed_scale_; }),
                callback([](Self& self, float scale) {
                  if (scale < 0)
                    throw CallError{"time cannot run backward; give play() a negative speed"};
                  self.speed_scale_ = scale;
                }))
      .property(
          {.name = "detail", .hint = Hint::kFlags, .hint_text = "Pose,Feet,Gazes,Hands,Springs"},
          callback([](Self& self) { return self.detail_; }), callback(&Self::set_detail))
      .property({.name = "ground_mask", .hint = Hint::kPhysicsLayers},
                callback([](Self& self) { return self.ground_mask_; }),
                callback(&Self::set_ground_mask))
      .method("advance", callback([](Self& self, float seconds) {
                if (seconds < 0) throw CallError{"seconds must be 0 or more"};
                advance_alone(self, seconds);
              }),
              {"seconds"})
      .method("get_warnings", callback(&Self::all_warnings))
      .override_method("_get_configuration_warnings", callback(&Self::all_warnings));
}

SceneCharacter& CharacterNode::character(std::int64_t index) {
  follow_asset();
  if (!blob_) throw CallError{"the node has no asset"};
  return characters_[checked_index(index, characters_.size(), "member")];
}

void CharacterNode::set_asset(const Resource& asset) {
  require_no_frame();
  auto resource = std::dynamic_pointer_cast<AssetResource>(Instance::of(asset));
  if (!resource && !asset.is_null()) throw CallError{"that is not a TendonAsset"};
  if (resource == resource_) return;
  asset_ = asset;
  resource_ = std::move(resource);
  if (has_old_blob()) remake_characters(false);
}

void CharacterNode::set_active(bool is_active) {
  if (is_active && !is_active_) on_activated();
  is_active_ = is_active;
}

// A ground holds until it is set again, so the last that the rays found must be taken away.
void CharacterNode::set_ground_mask(std::uint32_t mask) {
  if (std::exchange(ground_mask_, mask) == 0 || mask != 0) return;
  for (SceneCharacter& character : characters_)
    for (std::size_t foot = 0; foot < character.animated().foot_count(); ++foot)
      character.animated().set_ground(foot, std::nullopt);
}

void CharacterNode::follow_asset() {
  if (has_old_blob()) remake_characters(true);
}

// In the editor they start afresh, so that it shows what a game would.
void CharacterNode::remake_characters(bool is_reload) {
  require_no_frame();
  const std::shared_ptr<Blob> old_blob =
      std::exchange(blob_, resource_ ? resource_->blob() : nullptr);
  const std::vector<SceneCharacter> old_characters = std::exchange(characters_, {});
  add_characters();
  const std::size_t kept =
      engine().is_editor ? 0 : std::min(old_characters.size(), characters_.size());
  for (std::size_t index = 0; index < kept; ++index) {
    const SceneCharacter& old = old_characters[index];
    if (!is_reload || !characters_[index].try_to_restore(old.save()))
      characters_[index].set_transform(old.transform());
  }
  self().call("notify_property_list_changed");
  self().call("update_configuration_warnings");
}

void CharacterNode::set_count(std::size_t count) {
  require_no_frame();
  follow_asset();
  count_ = count;
  while (characters_.size() > count) characters_.pop_back();
  add_characters();
  self().call("update_configuration_warnings");
}

void CharacterNode::add_characters() {
  const std::size_t first_new = characters_.size();
  if (blob_) characters_.reserve(count_);
  while (blob_ && characters_.size() < count_) {
    SceneCharacter& character = characters_.emplace_back(*blob_);
    for (const auto& [name, value] : first_values_)
      if (parameter_for(std::string{kParameterPrefix} + name)) character.set_parameter(name, value);
    play_by_default(character);
  }
  set_detail(detail_);
  on_characters_changed(first_new);
}

void CharacterNode::set_autoplay(const std::string& clip) {
  autoplay_ = clip;
  for (SceneCharacter& character : characters_) play_by_default(character);
  self().call("update_configuration_warnings");
}

void CharacterNode::play_by_default(SceneCharacter& character) const {
  if (blob_->asset().find_clip(autoplay_)) {
    character.play(autoplay_, 0, 1, static_cast<int>(WrapChoice::kLoop));
  } else {
    character.stop(0);
  }
}

// In the editor nothing moves, so a locked foot would be dragged.
void CharacterNode::set_detail(std::uint32_t detail) {
  detail_ = detail & kAllDetail;
  for (SceneCharacter& character : characters_)
    character.animated().set_detail({.has_feet = (detail & kFeet) != 0 && !engine().is_editor,
                                     .has_gazes = (detail & kGazes) != 0,
                                     .has_hands = (detail & kHands) != 0,
                                     .has_springs = (detail & kSprings) != 0,
                                     .is_shown = is_shown()});
}

bool CharacterNode::is_shown() const noexcept { return (detail_ & kPose) != 0; }

std::string CharacterNode::about_this(const std::string& message) const {
  return self().call("get_path").as<std::string>() + ": " + message;
}

// The editor has no physics steps.
bool CharacterNode::runs_in(CallbackMode mode) const {
  const bool is_previewed = engine().is_editor && callback_mode_ != CallbackMode::kManual;
  return is_active_ && mode == (is_previewed ? CallbackMode::kIdle : callback_mode_) &&
         engine().can_process(object());
}

bool CharacterNode::begin_frame() { return !characters_.empty() && prepare(); }

float CharacterNode::ray_reach(const SceneCharacter& character) const {
  const glm::vec3 size = character.animated().placement().scale * blob_->size();
  return kRayReachInSizes * std::abs(transform_vector(blob_->godot_from_world(), size).y);
}

void CharacterNode::find_ground_under_feet() {
  if (!casts_rays() || !is_shown() || (detail_ & kFeet) == 0 || engine().is_editor) return;
  const std::optional<GroundRays> rays = ground_rays();
  for (SceneCharacter& character : characters_) {
    for (int foot = 0; std::cmp_less(foot, character.animated().foot_count()); ++foot) {
      const GroundRays::Hit hit =
          rays ? rays->under(character.get_foot_position(foot), ray_reach(character))
               : GroundRays::Hit{};
      character.set_ground(foot, hit.point, hit.normal);
    }
  }
}

void CharacterNode::on_notification(Notification what) {
  if (what == Notification::kEnterTree) {
    join_scene_frame(*this);
    // One from a pool comes back somewhere else, and must not leave its feet behind.
    for (SceneCharacter& character : characters_) character.reset_physics();
  }
  if (what == Notification::kExitTree) leave_scene_frame(*this);
}

std::vector<std::string> CharacterNode::all_warnings() {
  follow_asset();
  if (!blob_) return {"Choose a .tendon file as its asset."};
  std::vector<std::string> all = warnings();
  if (!autoplay_.empty() && !blob_->asset().find_clip(autoplay_))
    all.push_back("The asset has no clip \"" + autoplay_ + "\" to autoplay.");
  return all;
}

std::optional<Animator> CharacterNode::animator() const {
  return blob_ ? Animator::of(blob_->asset()) : std::nullopt;
}

std::optional<CharacterNode::AnimatorParameter> CharacterNode::parameter_for(
    const std::string& property) const {
  if (!property.starts_with(kParameterPrefix)) return std::nullopt;
  const std::optional<Animator> found = animator();
  if (!found) return std::nullopt;
  const std::optional<ParameterId> id =
      found->find_parameter(std::string_view{property}.substr(kParameterPrefix.size()));
  if (!id) return std::nullopt;
  return AnimatorParameter{*id, parameter_info(*found, *id)};
}

std::optional<std::string> CharacterNode::hint_text_of(const std::string& name) const {
  if (name != "autoplay" || !blob_) return std::nullopt;
  std::string clips;
  for (const std::string& clip : blob_->clip_names()) clips += (clips.empty() ? "" : ",") + clip;
  return clips;
}

std::vector<Property> CharacterNode::own_properties() const {
  std::vector<Property> properties;
  const std::optional<Animator> found = animator();
  for (ParameterId id = 0; found && id < found->parameter_count(); ++id) {
    const ParameterInfo info = parameter_info(*found, id);
    const std::string name = std::string{kParameterPrefix}.append(found->parameter_name(id));
    if (info.kind == ParameterKind::kNumber) {
      // Godot writes the numbers, since the C library would follow the user's locale.
      const Variant range = Variant{"{0},{1},0.001,or_less,or_greater"}.call(
          "format", array_of(std::array<Variant, 2>{info.low, info.high}));
      properties.push_back(
          {name, GDEXTENSION_VARIANT_TYPE_FLOAT, Hint::kRange, range.as<std::string>()});
    } else {
      properties.push_back(
          {.name = name,
           .type = GDEXTENSION_VARIANT_TYPE_BOOL,
           .usage = info.kind == ParameterKind::kTrigger ? Usage::kShown : Usage::kSavedAndShown});
    }
  }
  return properties;
}

bool CharacterNode::set_own(const std::string& name, const Variant& value) {
  // A scene may give the values before the asset.
  const std::optional<AnimatorParameter> found = parameter_for(name);
  if (!name.starts_with(kParameterPrefix) || (blob_ && !found)) return false;
  const auto number = value.as<float>();
  if (!std::isfinite(number)) throw CallError{"the value is not finite"};
  const std::string parameter = name.substr(kParameterPrefix.size());
  if (!found || found->info.kind != ParameterKind::kTrigger) first_values_[parameter] = number;
  for (SceneCharacter& character : characters_) character.set_parameter(parameter, number);
  return true;
}

std::optional<Variant> CharacterNode::get_own(const std::string& name) const {
  const std::optional<AnimatorParameter> found = parameter_for(name);
  if (!found) return std::nullopt;
  const auto& [id, info] = *found;
  if (!is_crowd_) return shown_value(info, characters_.front().given_value(id));
  const auto given = first_values_.find(name.substr(kParameterPrefix.size()));
  return shown_value(info, given == first_values_.end() ? info.initial : given->second);
}

std::optional<Variant> CharacterNode::default_of_own(const std::string& name) const {
  const std::optional<AnimatorParameter> found = parameter_for(name);
  if (!found) return std::nullopt;
  return shown_value(found->info, found->info.initial);
}

}  // namespace tendon::godot
