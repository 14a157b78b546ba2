#include "load/facing.hpp"

#include "base/axes.hpp"
#include "edits/convert.hpp"
#include "scene/transform.hpp"

namespace tendon::importers {
namespace {

// The rotation only swaps and reverses axes, so rounding makes it exact.
glm::dmat3 usual_from_own(const SourceFacts& facts) {
  const glm::dmat3 axes = glm::mat3_cast(facts.to_usual_axes.value_or(glm::dquat{1, 0, 0, 0}));
  return {glm::round(axes[0]), glm::round(axes[1]), glm::round(axes[2])};
}

bool is_tilted(const Scene& scene, const SourceFacts& facts) {
  const glm::dvec3 up{up_vector(scene.up)};
  return usual_from_own(facts) * up != up;
}

}  // namespace

void align_axes(Scene& scene, const SourceFacts& facts, const Scene& base,
                const SourceFacts& base_facts) {
  if (scene.up == base.up && usual_from_own(facts) == usual_from_own(base_facts)) return;
  const bool both_known = facts.to_usual_axes && base_facts.to_usual_axes;
  if (both_known || is_tilted(scene, facts)) turn_scene(scene, usual_from_own(facts));
  if (both_known || is_tilted(base, base_facts)) {
    convert(scene, base.up, 1);
    turn_scene(scene, glm::transpose(usual_from_own(base_facts)));
  }
}

std::optional<glm::dvec3> aligned_facing(const SourceFacts& facts, const Scene& base,
                                         const SourceFacts& base_facts) {
  if (!facts.to_usual_axes || !base_facts.to_usual_axes || is_tilted(base, base_facts))
    return std::nullopt;
  const glm::dvec3 usual = glm::cross(glm::dvec3{1, 0, 0}, glm::dvec3{up_vector(base.up)});
  return glm::transpose(usual_from_own(base_facts)) * usual;
}

void stand_upright(Scene& scene, const SourceFacts& facts, bool may_turn, Report& report) {
  if (!is_tilted(scene, facts)) return;
  if (may_turn) return turn_scene(scene, usual_from_own(facts));
  report.warn({scene.source},
              "the file's up axis is neither +Y nor +Z, and its axes are kept; pass --up to stand "
              "the model upright");
}

}  // namespace tendon::importers
