#include "body/doubts.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "base/axes.hpp"

namespace tendon::importers::retargeting {
namespace {

std::string explain_weak_reference(const Figure& figure, std::string_view whose) {
  if (!figure.lost_reference_clip.empty()) {
    return fmt::format("{} has no clip \"{}\" any more, so its reference pose was taken from {}",
                       whose, figure.lost_reference_clip, name_of(figure.basis.reference.evidence));
  }
  return figure.basis.reference.evidence == Evidence::kClips
             ? fmt::format("{} has no standing pose, so one was worked out from its motion", whose)
             : fmt::format("{} does not stand square at rest, but has no other pose to count from",
                           whose);
}

}  // namespace

std::string_view name_of(FigureKind kind) {
  constexpr std::array<std::string_view, 3> kNames{"other", "biped", "quadruped"};
  return kNames.at(static_cast<std::size_t>(kind));
}

std::string_view name_of(Evidence evidence) {
  constexpr std::array<std::string_view, 9> kNames{"convention",    "the description", "the format",
                                                   "the names",     "the shape",       "the skin",
                                                   "the rest pose", "zero angles",     "the clips"};
  return kNames.at(static_cast<std::size_t>(evidence));
}

std::string name_of_direction(const glm::dvec3& direction) {
  const glm::dvec3 axis = nearest_axis(direction);
  if (degrees_between(direction, axis) > 1)
    return fmt::format("[{:.3f}, {:.3f}, {:.3f}]", direction.x, direction.y, direction.z);
  return fmt::format("{}{}", axis.x + axis.y + axis.z < 0 ? "-" : "",
                     axis.x != 0 ? 'x' : (axis.y != 0 ? 'y' : 'z'));
}

void note_doubts(const Figure& figure, std::string_view whose, std::string_view where,
                 const Place& place, Report& report) {
  const auto note = [&](const Basis& basis, const std::string& assumed, std::string_view key) {
    if (!basis.is_weak) return;
    note_once(report, place,
              fmt::format(R"({}; if that is wrong, give "figure": {{"{}": ...}} {})", assumed, key,
                          where));
  };
  const bool is_animal = figure.kind == FigureKind::kQuadruped;
  const Figure::Bases& basis = figure.basis;
  note(basis.kind,
       fmt::format("{} is on all fours and has no tail, and was taken for a {}", whose,
                   name_of(figure.kind)),
       "kind");
  note(basis.parts,
       is_animal ? fmt::format("nothing names the head of {}, so \"{}\" was taken for a front leg",
                               whose, figure.name_of(figure.legs[2].bones[0]))
                 : fmt::format("the limbs of {} were recognised by their shape, since their names "
                               "do not tell; --show-pairs lists them",
                               whose),
       is_animal ? "head" : "legs");
  note(basis.reference, explain_weak_reference(figure, whose), "reference");
  note(basis.facing,
       fmt::format("{} was taken to face {}, going by {}", whose, name_of_direction(figure.facing),
                   name_of(basis.facing.evidence)),
       "facing");
  note(basis.ground,
       basis.ground.evidence == Evidence::kClips
           ? fmt::format("the ground of {} was taken to be at {:.3g}, where its feet come down",
                         whose, figure.ground)
           : fmt::format("the feet of {} never come down to its ground at {:.3g}, so it was taken "
                         "to be in the air",
                         whose, figure.ground),
       "ground");
}

void note_once(Report& report, const Place& place, const std::string& text) {
  const auto is_said = [&](const std::string& note) { return note.ends_with(text); };
  if (std::ranges::none_of(report.notes, is_said)) report.note(place, text);
}

}  // namespace tendon::importers::retargeting
