#pragma once

#include <map>
#include <set>

#include "body/figure.hpp"
#include "load/borrowed_clips.hpp"
#include "text/file.hpp"

namespace tendon::importers {

/// Merges scenes in any order, and gives their clips back in the order of the arguments.
class Assembly {
 public:
  Assembly(std::span<const std::string> paths, std::span<const std::string> descriptions,
           const BorrowedClips& borrowed, const ImportOptions& options, Report& report)
      : paths_{paths},
        descriptions_{descriptions},
        borrowed_{borrowed},
        options_{options},
        report_{report} {}

  [[nodiscard]] const Scene* base() const { return scene_.source.empty() ? nullptr : &scene_; }

  /// `argument` is the index of its file in `paths`. Returns whether any of its meshes was kept.
  bool add(Scene scene, std::size_t argument, const SourceFacts& facts);

  /// `captures` gets the names of the clips that are not the model's own.
  Scene finish(std::vector<std::string>& captures) &&;

 private:
  void apply_stated_figures();
  void retarget(Scene& scene, const SourceFacts& facts);
  void make_name_unique(SceneClip& clip, const std::string& path);

  std::span<const std::string> paths_;
  std::span<const std::string> descriptions_;  // Those whose "figure" is still to be applied.
  const BorrowedClips& borrowed_;
  const ImportOptions& options_;
  Report& report_;
  Scene scene_;
  retargeting::FigureOnDemand figure_{scene_};
  SourceFacts facts_;  // Of the file that gave the skeleton.
  std::multimap<std::size_t, std::size_t> clip_order_;
  std::set<std::size_t> without_model_;  // Arguments.
  std::set<std::string> all_names_;
  std::set<std::string> aliases_;
  std::map<std::string, int> name_uses_;
};

}  // namespace tendon::importers
