#include "cli/figure_listing.hpp"

#include <fmt/ranges.h>

#include "body/doubts.hpp"
#include "cli/listing.hpp"
#include "tendon/importers/compile.hpp"

namespace tendon::cli {
namespace {

namespace body = importers::retargeting;

std::vector<std::string> names_in(const body::Figure& figure, const body::Chain& chain) {
  std::vector<std::string> names;
  for (const JointId joint : chain) {
    if (joint != body::kNoJoint) names.push_back(figure.name_of(joint));
  }
  return names;
}

body::Chain joints_of(const body::Leg& leg) {
  body::Chain joints = leg.bones;
  joints.push_back(leg.foot);
  return joints;
}

std::string_view side_name(std::size_t side) { return side == body::kLeft ? "left" : "right"; }

std::string basis_text(const body::Basis& basis) {
  return fmt::format("from {}{}", name_of(basis.evidence), basis.is_weak ? " (weak)" : "");
}

std::string basis_json(const body::Basis& basis) {
  return json::object(
      {{"from", json::string(name_of(basis.evidence))}, {"weak", json_flag(basis.is_weak)}});
}

}  // namespace

std::string figure_text(const Asset& asset) {
  const body::Figure figure = body::analyse_figure(importers::decompile(asset));
  const body::Figure::Bases& basis = figure.basis;
  if (figure.kind == importers::FigureKind::kOther && figure.legs.empty()) return "";
  std::string text =
      fmt::format("figure: {}, {}\n", body::name_of(figure.kind), basis_text(basis.kind));
  const auto add_chain = [&](const std::string& title, const body::Chain& chain,
                             const std::string& end = "") {
    const std::vector<std::string> names = names_in(figure, chain);
    if (names.empty()) return;
    text += fmt::format("    {}: {}\n", title,
                        importers::printable(fmt::format("{}{}", fmt::join(names, ", "), end)));
  };
  text += fmt::format("  parts, {}\n", basis_text(basis.parts));
  add_chain("spine", figure.spine);
  add_chain("neck", figure.neck);
  add_chain("head", {figure.head});
  add_chain("tail", figure.tail);
  for (std::size_t side = 0; side < figure.arms.size(); ++side)
    add_chain(fmt::format("{} arm", side_name(side)), figure.arms[side]);
  for (const body::Leg& leg : figure.legs) {
    const char* end = leg.is_fore ? "front " : (figure.legs.size() > 2 ? "hind " : "");
    add_chain(fmt::format("{} {}leg", side_name(leg.side), end), joints_of(leg),
              "; sole " + figure.name_of(leg.sole));
  }
  return text + fmt::format(
                    "  reference pose, {}\n  ankles {:.4g} above the soles, {}\n  faces {}, {}\n"
                    "  ground at {:.4g}, {}\n",
                    basis_text(basis.reference), figure.legs[0].flat.ankle, basis_text(basis.soles),
                    body::name_of_direction(figure.facing), basis_text(basis.facing), figure.ground,
                    basis_text(basis.ground));
}

std::string figure_json(const Asset& asset) {
  const body::Figure figure = body::analyse_figure(importers::decompile(asset));
  const body::Figure::Bases& basis = figure.basis;
  const auto chain = [&](const body::Chain& joints) {
    return json_list(names_in(figure, joints), json::string);
  };
  const auto leg_json = [&](const body::Leg& leg) {
    return json::object({{"side", json::string(side_name(leg.side))},
                         {"front", json_flag(leg.is_fore)},
                         {"joints", chain(joints_of(leg))},
                         {"sole", json::string(figure.name_of(leg.sole))}});
  };
  const glm::vec3 facing{figure.facing + 0.0};  // Adding 0 turns -0 into 0.
  return json::object(
      {{"kind", json::string(body::name_of(figure.kind))},
       {"spine", chain(figure.spine)},
       {"neck", chain(figure.neck)},
       {"head", figure.head == body::kNoJoint ? "null" : json::string(figure.name_of(figure.head))},
       {"tail", chain(figure.tail)},
       {"arms", json_list(figure.arms, chain)},
       {"legs", json_list(figure.legs, leg_json)},
       {"facing", json::numbers({facing.x, facing.y, facing.z})},
       {"ground", stored_number(figure.ground)},
       {"evidence", json::object({{"kind", basis_json(basis.kind)},
                                  {"parts", basis_json(basis.parts)},
                                  {"reference", basis_json(basis.reference)},
                                  {"soles", basis_json(basis.soles)},
                                  {"facing", basis_json(basis.facing)},
                                  {"ground", basis_json(basis.ground)}})}});
}

}  // namespace tendon::cli
