// Maya's utility nodes for matrices and quaternions.

#include "maya/scene/graph/nodes/transforms.hpp"
#include "scene/transform.hpp"

namespace tendon::importers::ma {
namespace {

std::vector<Matrix> matrices(const Inputs& in, std::string_view array) {
  std::vector<Matrix> elements;
  for (const int index : in.indices(array)) elements.push_back(in.matrix(array, index));
  return elements;
}

auto bind_quaternion(const Inputs& in) {
  return [axis = in.triple("iq"), w = in.number("iqw")] {
    return glm::normalize(glm::dquat{*w, *axis});
  };
}

Formula product(const Inputs& in) {
  return [factors = matrices(in, "i")] {
    glm::dmat4 result{1};
    for (const Matrix factor : factors) result = *factor * result;  // The first applies first.
    return result;
  };
}

Formula sum(const Inputs& in) {
  return [terms = matrices(in, "i")] {
    glm::dmat4 result{0};
    for (const Matrix term : terms) result += *term;
    return result;
  };
}

Formula weighted_sum(const Inputs& in) {
  std::vector<std::pair<Matrix, Number>> terms;
  for (const int i : in.indices("m")) terms.emplace_back(in.matrix("m", i), in.number("w", i));
  return [terms] {
    glm::dmat4 result{0};
    for (const auto& [term, weight] : terms) result += *term * *weight;
    return result;
  };
}

Formula inverse(const Inputs& in) {
  return [input = in.matrix("imat")] { return inverse_or_identity(*input); };
}

Formula hold(const Inputs& in) {
  return [input = in.matrix("i")] { return *input; };
}

std::string element_digits(int i) { return std::to_string(i / 4) + std::to_string(i % 4); }

Formula from_elements(const Inputs& in) {
  std::array<Number, 16> elements{};
  for (int i = 0; i < 16; ++i) elements[i] = in.number("in" + element_digits(i));
  return [elements] {
    glm::dmat4 result{1};
    for (int i = 0; i < 16; ++i) result[i / 4][i % 4] = *elements[i];
    return result;
  };
}

Formula transformed_point(const Inputs& in) {
  return [space = in.matrix("im"), point = in.triple("ip"), is_vector = in.number("vm")] {
    return *is_vector != 0 ? transform_vector(*space, *point) : transform_point(*space, *point);
  };
}

template <class Part>
Rule part_of_matrix(Part TransformStack::*part) {
  return [part](const Inputs& in) {
    return [part, input = in.matrix("imat")] { return decompose(*input).*part; };
  };
}

Formula angles_of_matrix(const Inputs& in) {
  return [input = in.matrix("imat"), order = in.number("ro")] {
    return to_euler(decompose(*input).rotation, rotate_order(*order));
  };
}

Formula compose(const Inputs& in) {
  return [t = in.triple("it"), euler = Euler{in.triple("ir"), in.number("ro")},
          quaternion = bind_quaternion(in), by_euler = in.number("uer"), s = in.triple("is"),
          shear = in.triple("ish")] {
    return TransformStack{*t, *by_euler != 0 ? *euler : quaternion(), *s, *shear}.matrix();
  };
}

// How much of each part to take, of the target in `blendMatrix` or of the input in `pickMatrix`.
struct Shares {
  Shares(const Inputs& in, int index)
      : translation{in.number("tra", index)},
        rotation{in.number("rot", index)},
        scale{in.number("sca", index)},
        shear{in.number("she", index)} {}

  [[nodiscard]] TransformStack mix(const TransformStack& from, const TransformStack& to,
                                   double weight) const {
    return {glm::mix(from.translation, to.translation, weight * *translation),
            glm::slerp(from.rotation, to.rotation, weight * *rotation),
            glm::mix(from.scale, to.scale, weight * *scale),
            glm::mix(from.shear, to.shear, weight * *shear)};
  }

  Number translation;
  Number rotation;
  Number scale;
  Number shear;
};

Formula pick(const Inputs& in) {
  return [input = in.matrix("imat"), shares = Shares{in, 0}] {
    return shares.mix({}, decompose(*input), 1).matrix();
  };
}

Formula blend(const Inputs& in) {
  struct Target {
    Matrix matrix;
    Number weight;
    Shares shares;
  };
  std::vector<Target> targets;
  for (const int i : in.indices("tmat")) {
    targets.push_back({in.matrix("tmat", i), in.number("wgt", i), {in, i}});
  }
  return [targets, input = in.matrix("imat"), envelope = in.number("env"), on = in.number("enb")] {
    TransformStack result = decompose(*input);
    for (const Target& target : targets) {
      result =
          target.shares.mix(result, decompose(*target.matrix), *target.weight * *envelope * *on);
    }
    return result.matrix();
  };
}

std::string_view space_caveat(const Node& node) {
  for (const Name& space : {Name{"premat", "preSpaceMatrix"}, Name{"pstmat", "postSpaceMatrix"}}) {
    if (source_of(node, space).node != kNoNode) return "has a space matrix, which is left out";
  }
  return {};
}

Formula quaternion_to_euler(const Inputs& in) {
  return [quaternion = bind_quaternion(in), order = in.number("iro")] {
    return to_euler(quaternion(), rotate_order(*order));
  };
}

Formula euler_to_quaternion(const Inputs& in) {
  return [euler = Euler{in.triple("irt"), in.number("ro")}] { return *euler; };
}

// Maya 2024 turned the switches into weights, under the same short names.
Attributes share_attributes(std::string_view before, std::string_view after) {
  Attributes shares;
  for (const auto& [brief, word] :
       {std::pair{"tra", "Translate"}, {"rot", "Rotate"}, {"sca", "Scale"}, {"she", "Shear"}}) {
    std::string full = std::string{before}.append(word).append(after);
    full[0] |= 'a' - 'A';
    shares.push_back(number({brief, full}).initially(1));
  }
  return shares;
}

}  // namespace

void add_matrix_nodes(Catalog& catalog) {
  const Attribute input = matrix({"imat", "inputMatrix"});
  const Attribute order = whole({"ro", "inputRotateOrder"});
  const auto output = [](Rule rule) {
    return matrix({"omat", "outputMatrix"}).computed_by(std::move(rule));
  };
  const auto total = [](Rule rule) {
    return matrix({"o", "matrixSum"}).computed_by(std::move(rule));
  };

  catalog.add({"multMatrix"}, {matrix({"i", "matrixIn"}), total(product)});
  catalog.add({"addMatrix"}, {matrix({"i", "matrixIn"}), total(sum)});
  catalog.add({"wtAddMatrix"},
              {matrix({"m", "matrixIn"}), number({"w", "weightIn"}), total(weighted_sum)});
  catalog.add({"inverseMatrix"}, {input, output(inverse)});
  catalog.add({"holdMatrix"},
              {matrix({"i", "inMatrix"}), matrix({"o", "outMatrix"}).computed_by(hold)});
  Attributes elements{matrix({"o", "output"}).computed_by(from_elements)};
  for (int i = 0; i < 16; ++i) {
    const bool on_diagonal = i / 4 == i % 4;
    elements.push_back(
        number({"i" + element_digits(i), "in" + element_digits(i)}).initially(on_diagonal ? 1 : 0));
  }
  catalog.add({"fourByFourMatrix"}, elements);
  catalog.add(
      {"pointMatrixMult", "pointMatrixMultDL"},
      {matrix({"im", "inMatrix"}), triple({"ip", "inPoint"}, Kind::kLength),
       whole({"vm", "vectorMultiply"}), triple({"o", "output"}).computed_by(transformed_point)});
  catalog.add(
      {"decomposeMatrix"},
      {input, order,
       triple({"ot", "outputTranslate"}).computed_by(part_of_matrix(&TransformStack::translation)),
       triple({"or", "outputRotate"}).computed_by(angles_of_matrix),
       quaternion({"oq", "outputQuat"}).computed_by(part_of_matrix(&TransformStack::rotation)),
       triple({"os", "outputScale"}).computed_by(part_of_matrix(&TransformStack::scale)),
       triple({"osh", "outputShear"}).computed_by(part_of_matrix(&TransformStack::shear))});
  catalog.add(
      {"composeMatrix"},
      {triple({"it", "inputTranslate"}, Kind::kLength), triple({"ir", "inputRotate"}, Kind::kAngle),
       order, quaternion({"iq", "inputQuat"}), whole({"uer", "useEulerRotation"}).initially(1),
       triple({"is", "inputScale"}).initially(1), triple({"ish", "inputShear"}), output(compose)});
  catalog.add({"pickMatrix"}, share_attributes("use", "") + Attributes{input, output(pick)});
  catalog.add({"blendMatrix"},
              share_attributes("", "Weight") + Attributes{input, matrix({"tmat", "targetMatrix"}),
                                                          number({"wgt", "weight"}).initially(1),
                                                          number({"env", "envelope"}).initially(1),
                                                          whole({"enb", "enable"}).initially(1),
                                                          output(blend)},
              space_caveat);
  catalog.add({"quatToEuler"}, {quaternion({"iq", "inputQuat"}), whole({"iro", "inputRotateOrder"}),
                                number({"ort", "outputRotate"})
                                    .split({"or", "outputRotate"})
                                    .computed_by(quaternion_to_euler)});
  catalog.add({"eulerToQuat"},
              {number({"irt", "inputRotate"}, Kind::kAngle).split({"ir", "inputRotate"}), order,
               quaternion({"oq", "outputQuat"}).computed_by(euler_to_quaternion)});
}

}  // namespace tendon::importers::ma
