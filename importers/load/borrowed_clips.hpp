#pragma once

#include <set>
#include <utility>

#include "tendon/importers/scene_animator.hpp"
#include "tendon/importers/scene_motion_database.hpp"
#include "text/names.hpp"

namespace tendon::importers {

/// The clips of a compiled model that new ones are being made for.
class BorrowedClips {
 public:
  void take_from(Scene& model) {
    clips_ = std::exchange(model.clips, {});
    model.animator.reset();
    model.motion_database.reset();
  }

  /// Calls `analyse` while the scene has them before its own, as it would if the model were
  /// imported whole. They may show its reference pose, its ground and what it holds.
  template <class Analyse>
  void show_to(Scene& scene, const Analyse& analyse) const {
    scene.clips.insert(scene.clips.begin(), clips_.begin(), clips_.end());
    analyse();
    scene.clips.erase(scene.clips.begin(), scene.clips.begin() + std::ssize(clips_));
  }

  /// For descriptions to use. A clip of the scene's own hides one of the same name.
  void lend_to(Scene& scene) {
    std::set<std::string> own;
    for (const SceneClip& clip : scene.clips) own.insert(clip.name);
    for (SceneClip& clip : clips_) {
      if (own.contains(clip.name)) continue;
      lent_.insert(clip.name);
      scene.clips.push_back(std::move(clip));
    }
  }

  void give_away(const std::string& name) { lent_.erase(name); }

  /// An animator or a motion database can play only the clips of its own blob, so those stay.
  void take_back(Scene& scene) {
    const Names clips{"clip", scene.clips};
    for (const auto& layer : scene.animator ? std::span{scene.animator->layers} : Layers{}) {
      for (const auto& state : layer.states) {
        for (const auto& point : state.clips) {
          if (const auto index = clips.find(point.clip)) give_away(scene.clips[*index].name);
        }
      }
    }
    if (scene.motion_database) {
      for (const auto& range : scene.motion_database->ranges) give_away(range.clip);
    }
    std::erase_if(scene.clips, [&](const SceneClip& clip) { return lent_.contains(clip.name); });
  }

 private:
  using Layers = std::span<const SceneAnimator::Layer>;

  std::vector<SceneClip> clips_;
  std::set<std::string> lent_;
};

}  // namespace tendon::importers
