#pragma once

// What TendonAnimator and TendonCrowd have in common: an asset, characters that play it, and a part
// in the scene's frame. The first has one character, and the second any number.

#include <map>

#include "asset_resource.hpp"
#include "ground_rays.hpp"
#include "scene_character.hpp"

namespace tendon::godot {

/// When a node's time moves on. The values are those of `AnimationMixer`.
enum class CallbackMode : std::uint8_t { kPhysics, kIdle, kManual };

class CharacterNode : public Instance {
 public:
  /// Adds the properties that both classes have.
  static void add_settings(const Class& its_class);

  /// Throws if there is no such character.
  SceneCharacter& character(std::int64_t index);

  /// Whether its asset has been changed or loaded again.
  [[nodiscard]] bool has_old_blob() const noexcept {
    return resource_ ? resource_->blob() != blob_ : blob_ != nullptr;
  }
  /// If it has, makes the characters anew, in their places. After a reload, each also keeps its
  /// state if that fits the new blob.
  void follow_asset();

  [[nodiscard]] bool runs_in(CallbackMode mode) const;
  /// Whether it needs a frame in which no time passes, to show a change before its next real one.
  [[nodiscard]] bool needs_still_frame() const {
    return is_out_of_date() && callback_mode_ != CallbackMode::kManual;
  }
  [[nodiscard]] const std::shared_ptr<Blob>& blob() const noexcept { return blob_; }
  [[nodiscard]] std::span<SceneCharacter> characters() noexcept { return characters_; }
  [[nodiscard]] std::span<const SceneCharacter> characters() const noexcept { return characters_; }
  [[nodiscard]] bool is_crowd() const noexcept { return is_crowd_; }
  [[nodiscard]] float speed_scale() const noexcept { return speed_scale_; }

  // A frame, in order. Only `finish` runs on other threads than the main one.

  /// False if it takes no part in this one.
  bool begin_frame();
  /// Whether the characters go where their clips carry them, with no say from Godot.
  [[nodiscard]] virtual bool moves_freely() const { return false; }
  /// Whether `after_move` has anything to do.
  [[nodiscard]] virtual bool steps_in_after_move() const = 0;
  virtual void after_move() = 0;
  [[nodiscard]] bool casts_rays() const noexcept { return ground_mask_ != 0; }
  void find_ground_under_feet();
  /// Where the runtime should write a crowd's palettes.
  [[nodiscard]] virtual std::span<Matrix3x4> palettes() { return {}; }
  /// Otherwise, turns the pose into what Godot wants.
  virtual void finish(Workspace& /*workspace*/) {}
  virtual void show() = 0;

  void on_notification(Notification what) override;
  [[nodiscard]] std::optional<std::string> hint_text_of(const std::string& name) const override;
  [[nodiscard]] std::vector<Property> own_properties() const override;
  bool set_own(const std::string& name, const Variant& value) override;
  [[nodiscard]] std::optional<Variant> get_own(const std::string& name) const override;
  [[nodiscard]] std::optional<Variant> default_of_own(const std::string& name) const override;

 protected:
  CharacterNode(std::size_t count, bool is_crowd) : count_{count}, is_crowd_{is_crowd} {}

  [[nodiscard]] std::size_t count() const noexcept { return count_; }
  void set_count(std::size_t count);
  [[nodiscard]] bool is_shown() const noexcept;
  /// The message after the node's path, for the log.
  [[nodiscard]] std::string about_this(const std::string& message) const;

  /// The blob or the number of characters is not what it was.
  virtual void on_characters_changed(std::size_t first_new) = 0;
  /// `active` has been switched on.
  virtual void on_activated() {}
  [[nodiscard]] virtual bool is_out_of_date() const { return false; }
  /// Reads from the scene what the frame needs. False if there is nothing to animate.
  virtual bool prepare() = 0;
  /// Beyond that of having no asset.
  virtual std::vector<std::string> warnings() { return {}; }

  [[nodiscard]] std::uint32_t ground_mask() const noexcept { return ground_mask_; }
  /// Nothing while the characters are in the air.
  [[nodiscard]] virtual std::optional<GroundRays> ground_rays() const = 0;
  /// How far above and below a place its ground may be, in metres.
  [[nodiscard]] float ray_reach(const SceneCharacter& character) const;

 private:
  // The script's `Detail`.
  enum Detail : std::uint8_t {
    kPose = 1,
    kFeet = 2,
    kGazes = 4,
    kHands = 8,
    kSprings = 16,
    kAllDetail = 31
  };

  struct AnimatorParameter {
    ParameterId id;
    ParameterInfo info;
  };

  Resource asset_;
  std::shared_ptr<AssetResource> resource_;
  std::shared_ptr<Blob> blob_;
  std::vector<SceneCharacter> characters_;
  std::size_t count_;
  bool is_crowd_;
  bool is_active_ = true;
  CallbackMode callback_mode_ = CallbackMode::kIdle;
  float speed_scale_ = 1;
  std::uint32_t detail_ = kAllDetail;
  std::uint32_t ground_mask_ = 0;
  std::string autoplay_;
  std::map<std::string, float> first_values_;  // Of parameters, for characters yet to be made.

  void set_asset(const Resource& asset);
  void set_active(bool is_active);
  void set_ground_mask(std::uint32_t mask);
  void remake_characters(bool is_reload);
  void add_characters();
  void set_detail(std::uint32_t detail);
  void set_autoplay(const std::string& clip);
  void play_by_default(SceneCharacter& character) const;
  [[nodiscard]] std::optional<Animator> animator() const;
  [[nodiscard]] std::optional<AnimatorParameter> parameter_for(const std::string& property) const;
  std::vector<std::string> all_warnings();
};

}  // namespace tendon::godot
