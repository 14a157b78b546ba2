#include "maya/scene/deformers/skin.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "maya/scene/deformers/pulls.hpp"
#include "maya/scene/deformers/weighted_products.hpp"
#include "maya/scene/node_warning.hpp"
#include "maya/scene/transform_stack.hpp"

namespace tendon::importers::ma {

// One matrix of a deformer: an influence of a skin, or else a pull.
struct DeformerFactor {
  NodeId deformer = kNoNode;
  Pull pull{};                                // An influence has only a name and a joint.
  std::optional<glm::dmat4> skin_to_world{};  // Set for an influence.
};

namespace {

// The most joints that the deformers of one scene may add. Those that overlap can need very many.
constexpr std::size_t kMostAddedJoints = 4096;

// Keeps those whose points are still there, under the numbers that the points have now.
void follow_points(std::vector<Influence>& weights, const AppliedDeformer& deformer) {
  for (Influence& weight : weights) weight.vertex = deformer.destinations[weight.vertex];
  std::erase_if(weights, [](const Influence& weight) { return weight.vertex == kGone; });
}

// The matrix of a joint that stands for a product, in the space of the joint that `base` names.
Rule product_rule(const std::vector<DeformerFactor>& factors, const Binding& base,
                  const glm::dmat4& from_centre) {
  return [=](const Inputs& in) -> Formula {
    in.declare_continuous();
    std::vector<MeshMotion> before;
    std::vector<MeshMotion> after;
    std::optional<glm::dmat4> skin_to_world;
    for (const DeformerFactor& factor : factors) {
      if (factor.skin_to_world) {
        skin_to_world = factor.skin_to_world;
      } else {
        (skin_to_world ? after : before).push_back(factor.pull.bind(in));
      }
    }
    const Matrix joint = after.empty() ? nullptr : in.of(base.joint).matrix("wm");
    const glm::dmat4 to_world = skin_to_world.value_or(glm::dmat4{1});
    return [=, from_world = inverse_or_identity(to_world)] {
      glm::dmat4 matrix = from_centre;
      for (const auto& motion : before) matrix = motion() * matrix;
      matrix = base.joint_from_mesh * matrix;
      if (joint == nullptr) return matrix;
      matrix = from_world * *joint * matrix;
      for (const auto& motion : after) matrix = motion() * matrix;
      return inverse_or_identity(*joint) * to_world * matrix;
    };
  };
}

}  // namespace

// Works on one instance of one shape.
class Skins::Binder {
 public:
  Binder(Skins& skins, NodeId shape, NodeId parent, const Surface& surface)
      : skins_{skins},
        document_{skins.document_},
        graph_{skins.graph_},
        shape_{shape},
        parent_{parent},
        surface_{surface},
        products_{surface.polygons.points.size()} {
    const Inputs in = graph_.watch(parent);
    const Matrix world = in.matrix("wm");
    graph_.settle();
    world_ = *world;
    world_varies_ = graph_.varies(in.step());
  }

  void bind(MeshParts& parts) && {
    for (const AppliedDeformer& deformer : surface_.deformers) {
      document_[deformer.stage.node].type == "skinCluster" ? add_skin(deformer)
                                                           : add_pulls(deformer);
    }
    skins_.warnings_.add(shape_, kWithoutEffect, skipped_);
    if (factors_.empty()) return parts.bind(std::array{Binding{parent_}}, {});
    // A point without weights follows the first binding.
    const std::uint32_t first = factors_[0].skin_to_world ? products_.product_of(0) : 0;
    std::vector<Influence> weights = products_.take_weights();
    std::vector<glm::dvec4> sums(products_.size());
    for (const auto& [point, product, weight] : weights) {
      sums[product] += glm::dvec4{surface_.polygons.points[point], 1} * double{weight};
    }
    std::vector<Binding> bindings{binding_for(first, {})};
    std::vector<std::uint32_t> binding_of(sums.size());
    for (std::uint32_t product = 0; product < sums.size(); ++product) {
      if (product == first || sums[product].w == 0) continue;
      binding_of[product] = static_cast<std::uint32_t>(bindings.size());
      bindings.push_back(binding_for(product, sums[product] / sums[product].w));
    }
    for (Influence& weight : weights) weight.binding = binding_of[weight.binding];
    parts.bind(bindings, weights);
  }

 private:
  std::uint32_t add_factor(const DeformerFactor& factor) {
    factors_.push_back(factor);
    return static_cast<std::uint32_t>(factors_.size() - 1);
  }

  void add_skin(const AppliedDeformer& skin) {
    const NodeId id = skin.stage.node;
    const std::vector<Connection> influences = inputs_of(document_[id], {"ma", "matrix"});
    if (influences.empty()) return;
    const glm::dmat4 to_world = still_matrix(id, "gm", 0) * inverse_or_identity(skin.placement);
    std::map<std::uint32_t, std::uint32_t> factor_of;
    for (const Connection& influence : influences) {
      const int index = Plug{influence.plug}.first();
      const glm::dmat4 unbind = still_matrix(id, "pm", index);
      skins_.bind_pose_.try_emplace(influence.from.node, inverse_or_identity(unbind));
      factor_of[static_cast<std::uint32_t>(index)] =
          add_factor({id,
                      {.name = document_[influence.from.node].name,
                       .joint = Binding{influence.from.node, unbind * to_world}},
                      to_world});
    }
    warn_of_skin(document_[id], to_world);

    std::vector<Influence> weights = read_skin_weights(document_[id], skin.destinations.size());
    std::erase_if(weights,
                  [&](const Influence& weight) { return !factor_of.contains(weight.binding); });
    std::vector<bool> weighted(skin.destinations.size());
    for (Influence& weight : weights) {
      weight.binding = factor_of[weight.binding];
      weighted[weight.vertex] = true;
    }
    // A point that the skin forgot gets no weight at all, which the compiler reports.
    const auto listed = std::ssize(weights);
    for (std::uint32_t point = 0; point < weighted.size(); ++point) {
      if (!weighted[point]) weights.push_back({point, WeightedProducts::kNoFactor, 0});
    }
    std::ranges::inplace_merge(weights, weights.begin() + listed, {}, &Influence::vertex);
    follow_points(weights, skin);
    if (!products_.multiply(weights, most_products())) warn_of_overlap(id);
  }

  void warn_of_skin(const Node& skin, const glm::dmat4& to_world) {
    if (!is_same_place(world_, to_world)) {
      warn(
          "was moved after it was bound; it follows only its joints, without the double transform "
          "that Maya shows");
    }
    if (stored_number(skin, {"en", "envelope"}, 1) != 1) {
      warn("has a skinCluster whose envelope is ignored");
    }
    if (stored_number(skin, {"skm", "skinningMethod"}, 0) > 0) {
      skins_.dual_quaternion_.push_back(shape_);
    }
  }

  std::optional<Pulls> pulls_of(const AppliedDeformer& deformer) {
    const DeformerSite site{deformer,      surface_.polygons.points, parent_, world_,
                            world_varies_, factors_.empty()};
    const std::string_view type = document_[deformer.stage.node].type;
    if (type == "wire") return wire_pulls(graph_, site);
    if (type == "ffd") return lattice_pulls(graph_, site);
    return cluster_pulls(graph_, site);
  }

  void add_pulls(const AppliedDeformer& deformer) {
    const NodeId id = deformer.stage.node;
    std::optional<Pulls> found = pulls_of(deformer);
    if (!found) return skipped_.push_back(id);
    const auto first = static_cast<std::uint32_t>(factors_.size());
    for (Pull& pull : found->pulls) add_factor({id, std::move(pull)});
    for (Influence& weight : found->weights) {
      weight.binding =
          weight.binding == Pulls::kNone ? WeightedProducts::kNoFactor : first + weight.binding;
    }
    follow_points(found->weights, deformer);
    if (!products_.multiply(found->weights, most_products())) warn_of_overlap(id);
  }

  // A product of one influence needs no joint of its own, so those do not count.
  [[nodiscard]] std::size_t most_products() const {
    const auto influences = std::ranges::count_if(
        factors_, [](const DeformerFactor& factor) { return factor.skin_to_world.has_value(); });
    return 1 + static_cast<std::size_t>(influences) + kMostAddedJoints -
           std::min(skins_.added_joints_, kMostAddedJoints);
  }

  Binding binding_for(std::uint32_t product, const glm::dvec3& centre) {
    std::vector<DeformerFactor> factors;
    Binding base{parent_};
    std::string name = document_[parent_].name;
    for (const std::uint32_t index : products_.factors_of(product)) {
      const DeformerFactor& factor = factors.emplace_back(factors_[index]);
      if (factor.skin_to_world) base = factor.pull.joint.value_or(base);
      name += '.' + factor.pull.name;
    }
    if (factors.empty()) return base;
    if (const std::optional<Binding>& own = factors[0].pull.joint; own && factors.size() == 1) {
      if (document_[factors[0].deformer].type == "jointCluster") {
        skins_.rigid_bind_pose_.try_emplace(own->joint,
                                            world_ * inverse_or_identity(own->joint_from_mesh));
      }
      return *own;
    }
    // A joint amid its points turns more than it travels, so that frames interpolate well.
    glm::dmat4 from_centre{1};
    from_centre[3] = {centre, 1};
    const Node& source = document_[factors.back().deformer];
    const NodeId joint = document_.add({.name = std::move(name),
                                        .type = "transform",
                                        .where = source.where,
                                        .origin = source.origin,
                                        .parent = base.joint});
    graph_.drive(joint, "opm", joint, product_rule(factors, base, from_centre));
    ++skins_.added_joints_;
    return {joint, glm::inverse(from_centre)};
  }

  glm::dmat4 still_matrix(NodeId skin, std::string_view name, int index) {
    const Inputs in = graph_.watch(skin);
    const Matrix matrix = in.matrix(name, index);
    graph_.settle();
    if (graph_.varies(in.step()) && skins_.warned_of_motion_.insert(skin).second) {
      skins_.report_.warn(
          document_[skin].place(),
          fmt::format("\"{}\" has an animated bind matrix, which is held at the first frame",
                      document_[skin].name));
    }
    return *matrix;
  }

  void warn_of_overlap(NodeId deformer) {
    skins_.warnings_.add(
        shape_,
        fmt::format("is taken without the effect of {{}}, because the scene's deformers would "
                    "need more than {} joints",
                    kMostAddedJoints),
        {&deformer, 1});
  }

  void warn(std::string_view predicate) { skins_.warnings_.add(shape_, predicate); }

  Skins& skins_;
  Document& document_;
  Graph& graph_;
  NodeId shape_;
  NodeId parent_;
  const Surface& surface_;
  glm::dmat4 world_{1};
  bool world_varies_ = false;
  std::vector<DeformerFactor> factors_;
  WeightedProducts products_;
  std::vector<NodeId> skipped_;
};

void Skins::bind(MeshParts& parts, NodeId shape, NodeId parent, const Surface& surface) {
  Binder{*this, shape, parent, surface}.bind(parts);
}

BindPose Skins::finish() && {
  warn_of_nodes(document_, dual_quaternion_,
                "dual-quaternion skinning is not stored with a mesh; unless the game asks for it, "
                "these are skinned linearly",
                report_);
  bind_pose_.merge(rigid_bind_pose_);
  return std::move(bind_pose_);
}

}  // namespace tendon::importers::ma
