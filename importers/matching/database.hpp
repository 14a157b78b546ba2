#pragma once

// Gathers a scene's motion database, and readies its clips for it.

#include <map>

#include "matching/take.hpp"
#include "tendon/importers/report.hpp"

namespace tendon::importers::matching {

class DatabaseMaker {
 public:
  /// Without a `root`, the figure must have two legs or four. If it has not, that is an error at
  /// `place`.
  DatabaseMaker(Scene& scene, retargeting::FigureOnDemand& figure, std::optional<std::size_t> root,
                const Place& place);

  /// Adds part of a clip or, with no period, all that was performed in it. The clip gets a smooth
  /// root motion unless it has some. Its mirrored copy is a new clip.
  void add(std::size_t clip, const std::optional<Period>& period,
           const std::vector<std::string>& tags, bool with_mirror, const Place& place);
  /// Adds those of the named clips that the scene still has or, failing those, all that are not
  /// additive.
  void add_usual(std::span<const std::string> names, bool with_mirror, const Place& place);
  /// Adds the foot contacts, and gives the scene its database.
  void finish() &&;

  /// It starts with the defaults for the figure. Change `forward` only before the first `add`.
  SceneMotionDatabase database;
  /// The joints whose contacts are found.
  std::vector<std::size_t> soles;

 private:
  const Take& take_of(std::size_t clip);
  std::string mirror_of(std::size_t clip);

  Scene& scene_;
  retargeting::FigureOnDemand& figure_;
  Body body_;
  std::map<std::size_t, Take> takes_;
  std::map<std::size_t, std::string> mirrors_;
};

}  // namespace tendon::importers::matching
