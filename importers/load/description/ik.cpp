// Each of the three keys is `true` for the figure's own, `false` for none, or lists its joints.

#include "load/description/ik.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "base/axes.hpp"
#include "blob/limits.hpp"
#include "body/foot_contacts.hpp"
#include "body/leg_ik.hpp"
#include "edits/reparent.hpp"
#include "load/description/values.hpp"
#include "scene/transform.hpp"
#include "tendon/importers/scene_ik.hpp"

namespace tendon::importers::description {
namespace {

// A humanoid's gaze is shared out so that the head does most, and together they turn 80 degrees,
// which is about as far as someone looks round without moving their feet.
const SceneIk::Link kChestLink{"", 0.2, glm::radians(15.0)};
const SceneIk::Link kNeckLink{"", 0.45, glm::radians(30.0)};
const SceneIk::Link kHeadLink{"", 1, glm::radians(35.0)};

bool is_true(const Json& json) { return json.is(Json::Kind::kBoolean) && json.boolean(); }

class IkParser {
 public:
  IkParser(Scene& scene, retargeting::FigureOnDemand& figure)
      : scene_{scene}, figure_{figure}, joints_{"joint", scene.joints} {}

  std::vector<SceneIk::Foot> parse_feet(const Json& json) {
    std::vector<SceneIk::Foot> feet;
    for (const Json& each : listed(json)) {
      each.allow_keys({"leg", "sole", "most_distance", "release_seconds"});
      SceneIk::Foot& foot = feet.emplace_back();
      foot.leg = parse_limb(each.at("leg"), "[hip, knee, ankle]");
      const Json* sole = each.find("sole");
      foot.sole = sole != nullptr ? sole->name_in(joints_) : foot.leg[2];
      if (sole != nullptr && foot.sole != foot.leg[2]) check_below(*sole, foot.leg[2]);
      foot.most_distance = number_or(each, "most_distance", foot.most_distance);
      foot.release_seconds = number_or(each, "release_seconds", foot.release_seconds);
    }
    if (is_true(json)) feet = own_feet(json);
    std::vector<std::size_t> without_contacts;
    for (SceneIk::Foot& foot : feet) {
      const std::size_t sole = index_of(foot.sole);
      foot.contact = contact_channel(scene_.joints[sole]);
      if (std::ranges::count(scene_.channels, foot.contact, &SceneChannel::name) == 0)
        without_contacts.push_back(sole);
    }
    if (!without_contacts.empty()) add_foot_contacts(scene_, figure(json), without_contacts);
    return feet;
  }

  std::vector<SceneIk::Gaze> parse_gazes(const Json& json) {
    std::vector<SceneIk::Gaze> gazes;
    for (const Json& each : listed(json)) {
      each.allow_keys({"joints", "forward", "offset", "level"});
      SceneIk::Gaze& gaze = gazes.emplace_back();
      gaze.links =
          each.find("joints") != nullptr ? parse_links(each.at("joints")) : own_links(each);
      gaze.forward =
          each.find("forward") != nullptr ? parse_direction(each.at("forward")) : facing(each);
      if (const Json* offset = each.find("offset")) gaze.offset = parse_vector(*offset);
      gaze.keeps_level = each.boolean_or("level", true);
    }
    if (is_true(json)) gazes.push_back({own_links(json), facing(json)});
    return gazes;
  }

  std::vector<SceneIk::Hand> parse_hands(const Json& json) {
    std::vector<SceneIk::Hand> hands;
    for (const Json& each : listed(json)) {
      each.allow_keys({"arm", "softness"});
      hands.push_back({parse_limb(each.at("arm"), "[shoulder, elbow, wrist]"),
                       number_or(each, "softness", 0, 1)});
    }
    if (is_true(json)) {
      if (figure(json).arms.empty())
        json.fail("this figure has no two arms that can be recognised; list their joints here");
      for (const retargeting::Chain& arm : figure(json).arms)
        hands.push_back({names_of(json, arm)});
    }
    return hands;
  }

 private:
  static std::span<const Json> listed(const Json& json) {
    if (json.is(Json::Kind::kBoolean)) return {};
    if (!json.is(Json::Kind::kArray) && !json.is(Json::Kind::kObject))
      json.fail_expecting("true or a list");
    if (json.items().size() > kMaxIkParts)
      json.fail(fmt::format("there can be at most {} of these", kMaxIkParts));
    return json.items();
  }

  static glm::dvec3 parse_direction(const Json& json) {
    const glm::dvec3 direction = unit_or(parse_vector(json), glm::dvec3{0});
    if (direction == glm::dvec3{0}) json.fail("a direction cannot be zero");
    return direction;
  }

  [[nodiscard]] std::size_t index_of(const std::string& name) const {
    return joints_.find(name).value_or(0);
  }

  void check_below(const Json& name, const std::string& top) const {
    require_below(name, top, scene_, joints_);
  }

  [[nodiscard]] SceneIk::Limb parse_limb(const Json& json, std::string_view what) const {
    const std::span<const Json> names = json.items(3, what);
    SceneIk::Limb limb{names[0].name_in(joints_), names[1].name_in(joints_),
                       names[2].name_in(joints_)};
    check_below(names[1], limb[0]);
    check_below(names[2], limb[1]);
    return limb;
  }

  // A name, a list of names, or names with settings. Without a share, each takes an equal part.
  [[nodiscard]] std::vector<SceneIk::Link> parse_links(const Json& json) const {
    const bool has_settings = json.is(Json::Kind::kObject);
    const std::span<const Json> entries = has_settings ? json.members() : json.items();
    if (entries.empty() || entries.size() > kMaxIkParts)
      json.fail(fmt::format("a gaze has from 1 to {} joints", kMaxIkParts));
    std::vector<SceneIk::Link> links;
    for (const Json& entry : entries) {
      const Json name = has_settings ? entry.key() : entry;
      if (!links.empty()) check_below(name, links.back().joint);
      SceneIk::Link link{name.name_in(joints_),
                         1 / static_cast<double>(entries.size() - links.size())};
      if (has_settings) {
        entry.allow_keys({"share", "max_degrees", "hinge"});
        link.share = number_or(entry, "share", link.share, 1);
        link.max_angle = glm::radians(number_or(entry, "max_degrees", 180, 180));
        if (const Json* hinge = entry.find("hinge")) link.hinge = parse_direction(*hinge);
      }
      links.push_back(std::move(link));
    }
    return links;
  }

  // --- The figure's own ---

  const retargeting::Figure& figure(const Json& json) {
    if (scene_.joints.empty()) json.fail("there is no skeleton");
    return figure_.get();
  }

  SceneIk::Limb names_of(const Json& json, std::span<const JointId> joints) {
    const retargeting::Figure& own = figure(json);
    return {own.name_of(joints[0]), own.name_of(joints[1]), own.name_of(joints[2])};
  }

  std::vector<SceneIk::Foot> own_feet(const Json& json) {
    const retargeting::Figure& own = figure(json);
    if (own.legs.empty())
      json.fail(
          "this figure has no two legs, or four, that can be recognised; list their joints here");
    std::vector<SceneIk::Foot> feet;
    for (const retargeting::Leg& leg : own.legs) {
      const auto joints = bending_joints(own, leg);
      if (!joints) {
        json.fail(fmt::format(
            "the leg that starts at \"{}\" has fewer than the three joints that IK needs",
            own.name_of(leg.bones[0])));
      }
      feet.push_back({names_of(json, *joints), own.name_of(leg.sole)});
    }
    return feet;
  }

  std::vector<SceneIk::Link> own_links(const Json& json) {
    const retargeting::Figure& own = figure(json);
    if (own.head == retargeting::kNoJoint || own.spine.size() < 2)
      json.fail(
          "this figure has no head and chest that can be recognised; list the gaze's \"joints\"");
    std::vector<SceneIk::Link> links;
    const auto add = [&](SceneIk::Link link, JointId joint) {
      link.joint = own.name_of(joint);
      links.push_back(std::move(link));
    };
    // An animal's chest carries its front legs, so the root of its neck turns instead.
    const bool is_animal = own.kind == FigureKind::kQuadruped;
    if (!is_animal) add(kChestLink, own.spine.back());
    if (is_animal && own.neck.size() > 1) add(kChestLink, own.neck.front());
    if (!own.neck.empty()) add(kNeckLink, own.neck.back());
    add(kHeadLink, own.head);
    return links;
  }

  // A gaze's direction is that of the rest pose, which may be turned from the reference pose.
  glm::dvec3 facing(const Json& json) {
    const retargeting::Figure& own = figure(json);
    glm::dvec3 forward = own.facing_in(retargeting::in_model_space(Pose{own.rig->skeleton()}));
    if (forward == glm::dvec3{0} && own.basis.facing.evidence != retargeting::Evidence::kConvention)
      forward = own.facing;
    if (forward == glm::dvec3{0})
      json.fail("nothing tells which way this figure faces; give the gaze its \"forward\"");
    return forward;
  }

  Scene& scene_;
  retargeting::FigureOnDemand& figure_;
  Names joints_;
};

}  // namespace

void hang_feet_from_legs(const Json& description, Scene& scene, Report& report) {
  const Json* feet = description.find("feet");
  if (feet == nullptr || !is_true(*feet) || scene.joints.empty()) return;
  // The parts are found from names, shape and skin, so the time that the clips take is saved. Only
  // a clip that shows the reference pose bears on the shape.
  std::vector<SceneClip> clips = std::exchange(scene.clips, {});
  if (const auto shown =
          scene.figure ? Names{"clip", clips}.find(scene.figure->reference_clip) : std::nullopt)
    scene.clips = {clips[*shown]};
  const retargeting::Figure figure = retargeting::analyse_figure(scene);
  scene.clips = std::move(clips);

  std::vector<int> parents;
  parents.reserve(scene.joints.size());
  for (const SceneJoint& joint : scene.joints) parents.push_back(joint.parent);
  std::vector<std::string> moved;
  const Skeleton skeleton = figure.rig->skeleton();
  for (const retargeting::Leg& leg : figure.legs) {
    if (leg.foot == retargeting::kNoJoint ||
        retargeting::is_at_or_below(skeleton, leg.foot, leg.bones.back()) ||
        std::ranges::any_of(figure.legs, [&](const retargeting::Leg& any) {
          return retargeting::is_at_or_below(skeleton, any.bones.back(), leg.foot);
        }))
      continue;
    parents[figure.index_of(leg.foot)] = static_cast<int>(figure.index_of(leg.bones.back()));
    moved.push_back(fmt::format("\"{}\"", figure.name_of(leg.foot)));
  }
  if (moved.empty()) return;
  if (const auto additive = std::ranges::find(scene.clips, true, &SceneClip::additive);
      additive != scene.clips.end()) {
    feet->fail(
        fmt::format("the feet must first be hung from their legs, which would spoil the "
                    "additive clip \"{}\"; make it additive in this description",
                    additive->name));
  }
  reparent_joints(scene, parents);
  report.note({scene.source},
              fmt::format("the feet {} hung from IK controls, and are now children of their legs",
                          fmt::join(moved, ", ")));
}

void add_ik(const Json& description, Scene& scene, retargeting::FigureOnDemand& figure) {
  SceneIk ik = scene.ik ? *scene.ik : SceneIk{};
  IkParser parser{scene, figure};
  if (const Json* feet = description.find("feet")) ik.feet = parser.parse_feet(*feet);
  if (const Json* gazes = description.find("gaze")) ik.gazes = parser.parse_gazes(*gazes);
  if (const Json* hands = description.find("hands")) ik.hands = parser.parse_hands(*hands);
  const bool is_empty = ik.feet.empty() && ik.gazes.empty() && ik.hands.empty();
  scene.ik = is_empty ? nullptr : std::make_shared<const SceneIk>(std::move(ik));
}

}  // namespace tendon::importers::description
