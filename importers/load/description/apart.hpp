#pragma once

#include "body/figure.hpp"
#include "text/json.hpp"

namespace tendon::importers::description {

/// The clips that a description's "apart" names. They are left out of the model's blob, where
/// stand-ins take their places, and are all that a blob of clips alone gets. So one description
/// serves both imports, each of which may lack the other's files.
class ApartClips {
 public:
  /// `captures` names the clips that are not the model's own. Drops the stand-ins of a model that
  /// is compiled already.
  ApartClips(const Json& description, Scene& scene, std::span<const std::string> captures,
             const Context& context);

  /// Whether this import makes their blob, which has no animator, masks or motion database.
  [[nodiscard]] bool are_being_shipped() const { return is_clips_only_ && !names_.empty(); }

  /// Whether an entry of "clips" is for the other import. `source` is the clip that it starts from,
  /// if the scene has that.
  [[nodiscard]] bool is_for_other_import(const Json& entry, const SceneClip* source) const;

  /// Once the clips are edited: drops those of the other blob.
  void separate();
  /// Once the feet are known: adds the stand-ins, or readies the clips' own blob.
  void finish(retargeting::FigureOnDemand& figure);

 private:
  [[nodiscard]] bool is_capture(const std::string& name) const;
  void keep_only(const std::vector<bool>& kept);
  void add_missing_contacts(retargeting::FigureOnDemand& figure);

  const Json& description_;
  Scene& scene_;
  std::span<const std::string> captures_;
  Report& report_;
  bool is_clips_only_;
  bool is_model_compiled_;
  std::span<const Json> names_;
  std::vector<SceneClip> stand_ins_;
};

}  // namespace tendon::importers::description
