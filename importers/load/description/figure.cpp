#include "load/description/figure.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "base/axes.hpp"
#include "body/figure.hpp"
#include "load/description/clock.hpp"
#include "load/description/values.hpp"

namespace tendon::importers::description {
namespace {

template <class Value>
struct Choice {
  std::string name;
  Value value;
};

class FigureParser {
 public:
  explicit FigureParser(const Scene& scene) : scene_{scene}, joints_{"joint", scene.joints} {}

  StatedFigure parse(const Json& json) && {
    json.allow_keys({"kind", "spine", "neck", "head", "tail", "arms", "legs", "soles", "reference",
                     "facing", "ground"});
    if (const Json* kind = json.find("kind")) parse_kind(*kind);
    if (const Json* spine = json.find("spine")) add(spine->items(), FigurePart::kSpine);
    if (const Json* neck = json.find("neck")) add(neck->items(), FigurePart::kNeck);
    if (const Json* head = json.find("head")) add({head, 1}, FigurePart::kHead);
    if (const Json* tail = json.find("tail")) add(tail->items(), FigurePart::kTail);
    if (const Json* soles = json.find("soles")) add(soles->items(), FigurePart::kSoles);
    if (const Json* arms = json.find("arms"))
      add_limbs(arms->items(2, "the left arm and the right"), kArms, 3);
    if (const Json* legs = json.find("legs")) parse_legs(*legs, json.find("arms"));
    if (const Json* reference = json.find("reference")) parse_reference(*reference);
    if (const Json* facing = json.find("facing")) parse_facing(*facing);
    if (const Json* ground = json.find("ground")) stated_.ground = ground->number();
    return std::move(stated_);
  }

 private:
  static constexpr std::array kArms{FigurePart::kLeftArm, FigurePart::kRightArm};
  static constexpr std::array kLegs{FigurePart::kLeftLeg, FigurePart::kRightLeg,
                                    FigurePart::kLeftArm, FigurePart::kRightArm};

  void parse_kind(const Json& json) {
    const std::array<Choice<FigureKind>, 3> kinds{{{"biped", FigureKind::kBiped},
                                                   {"quadruped", FigureKind::kQuadruped},
                                                   {"other", FigureKind::kOther}}};
    stated_.kind = kinds[json.index_in({"kind of figure", kinds})].value;
  }

  void add(std::span<const Json> names, FigurePart part) {
    for (const Json& name : names) stated_.members.push_back({part, name.name_in(joints_)});
  }

  // Only the last joint, a hand or a foot, may hang from something else.
  void add_limbs(std::span<const Json> limbs, std::span<const FigurePart> parts,
                 std::size_t fewest) {
    for (std::size_t limb = 0; limb < limbs.size(); ++limb) {
      const std::span<const Json> names = limbs[limb].items();
      if (names.size() < fewest)
        limbs[limb].fail_expecting(fmt::format("at least {} joints, from the top down", fewest));
      add(names, parts[limb]);
      for (std::size_t i = 1; i + 1 < names.size(); ++i)
        require_below(names[i], names[i - 1].string(), scene_, joints_);
    }
  }

  void parse_legs(const Json& json, const Json* arms) {
    const std::span<const Json> legs = json.items();
    const FigureKind kind = legs.size() == 4 ? FigureKind::kQuadruped : FigureKind::kBiped;
    if (legs.size() != 2 && legs.size() != 4)
      json.fail_expecting("the left leg and the right, and then those of an animal's front legs");
    if (stated_.kind.value_or(kind) != kind)
      json.fail(R"(a figure of this "kind" has another number of legs)");
    if (kind == FigureKind::kQuadruped && arms != nullptr)
      arms->key().fail("a figure with four legs has no arms");
    stated_.kind = kind;
    add_limbs(legs, kLegs, kind == FigureKind::kBiped ? 3 : 2);
  }

  void parse_reference(const Json& json) {
    if (!json.is(Json::Kind::kObject)) {
      const std::array<Choice<ReferenceChoice>, 3> poses{{{"bind", ReferenceChoice::kBind},
                                                          {"rest", ReferenceChoice::kRest},
                                                          {"motion", ReferenceChoice::kMotion}}};
      stated_.reference = poses[json.index_in({"reference pose", poses})].value;
      return;
    }
    json.allow_keys({"clip", "frame"});
    const SceneClip& clip = scene_.clips[json.at("clip").index_in({"clip", scene_.clips})];
    if (clip.additive) json.at("clip").fail("this clip is additive, and this needs a whole pose");
    stated_.reference = ReferenceChoice::kFrame;
    stated_.reference_clip = clip.name;
    if (const Json* frame = json.find("frame"))
      stated_.reference_seconds = Clock{clip, json}.seconds(*frame);
  }

  void parse_facing(const Json& json) {
    if (!json.is(Json::Kind::kArray)) {
      stated_.facing = parse_level_axis(json, scene_.up);
      return;
    }
    stated_.facing = unit_or(perpendicular_part(parse_vector(json), up_vector(scene_.up)), {});
    if (stated_.facing == glm::dvec3{0}) json.fail_expecting("a direction along the ground");
  }

  const Scene& scene_;
  Names joints_;
  StatedFigure stated_;
};

}  // namespace

void state_figure(const Json& json, Scene& scene) {
  using retargeting::Evidence;
  if (scene.joints.empty()) json.fail("there is no skeleton");
  const StatedFigure stated = FigureParser{scene}.parse(json);
  scene.figure = std::make_shared<const StatedFigure>(stated);
  if (!stated.kind && stated.reference == ReferenceChoice::kFound) return;
  // What cannot be had is an error here, where there is a place to name.
  const retargeting::Figure figure = retargeting::analyse_figure(scene);
  if (stated.kind && figure.kind != stated.kind)
    json.fail(R"(the parts of such a figure were not found; give its "legs", "spine" and "head")");
  const Evidence reference = figure.basis.reference.evidence;
  if (stated.reference == ReferenceChoice::kBind && reference != Evidence::kDescription)
    json.at("reference").fail("this figure has no skin that shows a bind pose");
  if (stated.reference == ReferenceChoice::kMotion && reference != Evidence::kClips)
    json.at("reference").fail("this needs a figure with legs, and a clip of its own");
}

glm::dvec3 parse_level_axis(const Json& json, UpAxis up) {
  using Way = Choice<glm::dvec3>;
  const std::string other = up == UpAxis::kY ? "z" : "y";
  const glm::dvec3 along = up == UpAxis::kY ? glm::dvec3{0, 0, 1} : glm::dvec3{0, 1, 0};
  const std::array ways{Way{"x", {1, 0, 0}}, Way{"-x", {-1, 0, 0}}, Way{other, along},
                        Way{"-" + other, -along}};
  return ways[json.index_in({"direction along the ground", ways})].value;
}

}  // namespace tendon::importers::description
