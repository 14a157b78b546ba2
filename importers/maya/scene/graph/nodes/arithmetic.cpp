// Maya's utility nodes for numbers and vectors.

#include <algorithm>
#include <cmath>

#include "maya/scene/graph/graph.hpp"
#include "maya/scene/transform_stack.hpp"
#include "scene/transform.hpp"

namespace tendon::importers::ma {
namespace {

template <class Function>
glm::dvec3 each_axis(Function function) {
  return {function(0), function(1), function(2)};
}

double quotient(double a, double b) {
  constexpr double kMayasInfinity = 100'000;  // Stands for the result of dividing by zero.
  return b == 0 ? (a == 0 ? 0 : std::copysign(kMayasInfinity, a)) : a / b;
}

double fraction(double value, double from, double to) {
  return from == to ? (value > from ? 1 : 0) : std::clamp((value - from) / (to - from), 0.0, 1.0);
}

std::vector<Triple> triples(const Inputs& in, std::string_view array) {
  std::vector<Triple> elements;
  for (const int index : in.indices(array)) elements.push_back(in.triple(array, index));
  return elements;
}

enum class MultiplyDivide { kNoOperation, kMultiply, kDivide, kPower };

Formula multiply_divide(const Inputs& in) {
  return [operation = in.mode<MultiplyDivide>("op"), first = in.triple("i1"),
          second = in.triple("i2")] {
    const glm::dvec3 a = *first;
    const glm::dvec3 b = *second;
    switch (*operation) {
      case MultiplyDivide::kMultiply:
        return a * b;
      case MultiplyDivide::kDivide:
        return each_axis([&](int i) { return quotient(a[i], b[i]); });
      case MultiplyDivide::kPower:
        return each_axis([&](int i) { return std::pow(a[i], b[i]); });
      case MultiplyDivide::kNoOperation:
        break;
    }
    return a;
  };
}

enum class PlusMinusAverage { kNoOperation, kSum, kSubtract, kAverage };

Rule plus_minus_average(std::string_view array) {
  return [array](const Inputs& in) {
    return [operation = in.mode<PlusMinusAverage>("op"), terms = triples(in, array)] {
      glm::dvec3 sum = terms.empty() ? glm::dvec3{0} : *terms.front();
      if (*operation == PlusMinusAverage::kNoOperation || terms.empty()) return sum;
      for (const Triple& term : std::span{terms}.subspan(1)) {
        sum += *operation == PlusMinusAverage::kSubtract ? -*term : *term;
      }
      return *operation == PlusMinusAverage::kAverage ? sum / static_cast<double>(terms.size())
                                                      : sum;
    };
  };
}

Formula add_two(const Inputs& in) {
  return [a = in.number("i1"), b = in.number("i2")] { return *a + *b; };
}

Formula multiply_two(const Inputs& in) {
  return [a = in.number("i1"), b = in.number("i2")] { return *a * *b; };
}

enum class FloatMath { kAdd, kSubtract, kMultiply, kDivide, kMin, kMax, kPower };

Formula float_math(const Inputs& in) {
  return [operation = in.mode<FloatMath>("_cnd"), a = in.number("_fa"), b = in.number("_fb")] {
    switch (*operation) {
      case FloatMath::kSubtract:
        return *a - *b;
      case FloatMath::kMultiply:
        return *a * *b;
      case FloatMath::kDivide:
        return quotient(*a, *b);
      case FloatMath::kMin:
        return std::min(*a, *b);
      case FloatMath::kMax:
        return std::max(*a, *b);
      case FloatMath::kPower:
        return std::pow(*a, *b);
      case FloatMath::kAdd:
        break;
    }
    return *a + *b;
  };
}

Formula float_constant(const Inputs& in) {
  return [value = in.number("_f")] { return *value; };
}

Formula reverse(const Inputs& in) {
  return [input = in.triple("i")] { return 1.0 - *input; };
}

Formula clamp(const Inputs& in) {
  return [input = in.triple("ip"), low = in.triple("mn"), high = in.triple("mx")] {
    return glm::min(glm::max(*input, *low), glm::max(*high, *low));
  };
}

enum class Condition { kEqual, kNotEqual, kGreaterThan, kGreaterOrEqual, kLessThan, kLessOrEqual };

bool condition_holds(Condition operation, double a, double b) {
  switch (operation) {
    case Condition::kEqual:
      return a == b;
    case Condition::kNotEqual:
      return a != b;
    case Condition::kGreaterThan:
      return a > b;
    case Condition::kGreaterOrEqual:
      return a >= b;
    case Condition::kLessThan:
      return a < b;
    case Condition::kLessOrEqual:
      return a <= b;
  }
  return false;
}

Formula condition(const Inputs& in) {
  return [operation = in.mode<Condition>("op"), a = in.number("ft"), b = in.number("st"),
          yes = in.triple("ct"),
          no = in.triple("cf")] { return condition_holds(*operation, *a, *b) ? *yes : *no; };
}

Formula set_range(const Inputs& in) {
  return [value = in.triple("v"), low = in.triple("n"), high = in.triple("m"),
          old_low = in.triple("on"), old_high = in.triple("om")] {
    return glm::mix(*low, *high, each_axis([&](int i) {
      return fraction((*value)[i], (*old_low)[i], (*old_high)[i]);
    }));
  };
}

enum class RampInterpolation { kNone, kLinear, kSmooth, kSpline };

// A point of a ramp is (position, value, how to go on to the next point).
RampInterpolation interpolation_after(const glm::dvec3& point) {
  return mode_numbered<RampInterpolation>(point.z);
}

double ramp_at(std::vector<glm::dvec3> points, double position) {
  if (points.empty()) return position;
  std::erase_if(points, [](const glm::dvec3& point) { return std::isnan(point.x); });
  std::ranges::stable_sort(points, [](const auto& a, const auto& b) { return a.x < b.x; });
  const auto to =
      std::ranges::find_if(points, [&](const auto& point) { return point.x > position; });
  if (to == points.begin()) return points.empty() ? position : to->y;
  const glm::dvec3 from = *(to - 1);
  const RampInterpolation interpolation = interpolation_after(from);
  if (to == points.end() || interpolation == RampInterpolation::kNone) return from.y;
  const double t = fraction(position, from.x, to->x);
  return glm::mix(from.y, to->y,
                  interpolation == RampInterpolation::kLinear ? t : t * t * (3 - 2 * t));
}

Formula remap_value(const Inputs& in) {
  const std::vector<Triple> ramp = triples(in, "vl");
  for_each_setting(in.node(), {"vl", "value"},
                   [&](const Plug& plug, Values& values, const Setting&) {
                     for (int i = 0; i < plug.count; ++i) {
                       if (interpolation_after(values.triple()) == RampInterpolation::kSpline) {
                         in.doubt("has a spline ramp, which is evaluated as smooth");
                       }
                     }
                   });
  return [ramp, input = in.number("i"), from = in.number("imn"), to = in.number("imx"),
          low = in.number("omn"), high = in.number("omx")] {
    std::vector<glm::dvec3> points;
    points.reserve(ramp.size());
    for (const Triple& point : ramp) points.push_back(*point);
    return glm::mix(*low, *high, ramp_at(std::move(points), fraction(*input, *from, *to)));
  };
}

Formula choice(const Inputs& in) {
  std::map<double, std::pair<Triple, Matrix>> options;
  for (const int index : in.indices("i")) {
    options[index] = {in.triple("i", index), in.matrix("i", index)};
  }
  return [options, selector = in.number("s")] {
    const auto chosen = options.find(*selector);
    if (chosen == options.end()) return Value{};
    Value value{*chosen->second.first};
    value.matrix = *chosen->second.second;
    return value;
  };
}

Formula distance_between(const Inputs& in) {
  return [a = in.triple("p1"), b = in.triple("p2"), space_a = in.matrix("im1"),
          space_b = in.matrix("im2")] {
    return glm::distance(transform_point(*space_a, *a), transform_point(*space_b, *b));
  };
}

enum class VectorProduct {
  kNoOperation,
  kDotProduct,
  kCrossProduct,
  kVectorMatrixProduct,
  kPointMatrixProduct,
};

Formula vector_product(const Inputs& in) {
  return [operation = in.mode<VectorProduct>("op"), a = in.triple("i1"), b = in.triple("i2"),
          space = in.matrix("m"), unit = in.number("no")] {
    const auto normalised = [&](const glm::dvec3& v) { return *unit != 0 ? direction(v) : v; };
    switch (*operation) {
      case VectorProduct::kDotProduct:
        return glm::dvec3{glm::dot(normalised(*a), normalised(*b))};
      case VectorProduct::kCrossProduct:
        return normalised(glm::cross(*a, *b));
      case VectorProduct::kVectorMatrixProduct:
        return normalised(transform_vector(*space, *a));
      case VectorProduct::kPointMatrixProduct:
        return transform_point(*space, *a);
      case VectorProduct::kNoOperation:
        break;
    }
    return normalised(*a);
  };
}

Formula angle_between_vectors(const Inputs& in) {
  return [a = in.triple("v1"), b = in.triple("v2")] {
    return std::atan2(glm::length(glm::cross(*a, *b)), glm::dot(*a, *b));
  };
}

Formula euler_between(const Inputs& in) {
  return [a = in.triple("v1"), b = in.triple("v2")] {
    return to_euler(swing(*a, *b), RotateOrder::kXyz);
  };
}

void add_number_nodes(Catalog& catalog) {
  catalog.add({"multiplyDivide"}, {enumeration({"op", "operation"}, MultiplyDivide::kMultiply),
                                   triple({"i1", "input1"}), triple({"i2", "input2"}).initially(1),
                                   triple({"o", "output"}).computed_by(multiply_divide)});
  const auto lower_case_parts = [](const Name& name,
                                   std::initializer_list<std::string_view> letters) {
    return number(name).split(name, letters);
  };
  catalog.add(
      {"plusMinusAverage"},
      {enumeration({"op", "operation"}, PlusMinusAverage::kSum), number({"i1", "input1D"}),
       lower_case_parts({"i2", "input2D"}, {"x", "y"}),
       lower_case_parts({"i3", "input3D"}, {"x", "y", "z"}),
       number({"o1", "output1D"}).computed_by(plus_minus_average("i1")),
       lower_case_parts({"o2", "output2D"}, {"x", "y"}).computed_by(plus_minus_average("i2")),
       lower_case_parts({"o3", "output3D"}, {"x", "y", "z"})
           .computed_by(plus_minus_average("i3"))});
  catalog.add({"addDoubleLinear", "addDL"},
              {number({"i1", "input1"}, Kind::kLength), number({"i2", "input2"}, Kind::kLength),
               number({"o", "output"}).computed_by(add_two)});
  catalog.add({"multDoubleLinear", "multDL"},
              {number({"i1", "input1"}, Kind::kLength), number({"i2", "input2"}, Kind::kLength),
               number({"o", "output"}).computed_by(multiply_two)});
  catalog.add(
      {"floatMath"},
      {enumeration({"_cnd", "operation"}, FloatMath::kAdd), number({"_fa", "floatA"}).initially(1),
       number({"_fb", "floatB"}).initially(1), number({"of", "outFloat"}).computed_by(float_math)});
  catalog.add({"floatConstant"}, {number({"_f", "inFloat"}).initially(1),
                                  number({"of", "outFloat"}).computed_by(float_constant)});
  catalog.add({"reverse"}, {triple({"i", "input"}), triple({"o", "output"}).computed_by(reverse)});
  catalog.add({"clamp"}, {color({"ip", "input"}), color({"mn", "min"}), color({"mx", "max"}),
                          color({"op", "output"}).computed_by(clamp)});
  catalog.add({"condition"},
              {enumeration({"op", "operation"}, Condition::kEqual), number({"ft", "firstTerm"}),
               number({"st", "secondTerm"}), color({"ct", "colorIfTrue"}),
               color({"cf", "colorIfFalse"}).initially(1),
               color({"oc", "outColor"}).computed_by(condition)});
  catalog.add({"setRange"}, {triple({"v", "value"}), triple({"n", "min"}), triple({"m", "max"}),
                             triple({"on", "oldMin"}), triple({"om", "oldMax"}),
                             triple({"o", "outValue"}).computed_by(set_range)});
  Attribute ramp = number({"vl", "value"});
  ramp.components = {
      {"vlp", "value_Position"}, {"vlfv", "value_FloatValue"}, {"vli", "value_Interp"}};
  catalog.add({"remapValue"},
              {ramp, number({"i", "inputValue"}), number({"imn", "inputMin"}),
               number({"imx", "inputMax"}).initially(1), number({"omn", "outputMin"}),
               number({"omx", "outputMax"}).initially(1),
               number({"ov", "outValue"}).computed_by(remap_value)});
  catalog.add({"choice"}, {whole({"s", "selector"}), triple({"i", "input"}, Kind::kAny),
                           triple({"o", "output"}, Kind::kAny).computed_by(choice)});
}

void add_vector_nodes(Catalog& catalog) {
  catalog.add({"distanceBetween", "distanceBetweenDL"},
              {triple({"p1", "point1"}, Kind::kLength), triple({"p2", "point2"}, Kind::kLength),
               matrix({"im1", "inMatrix1"}), matrix({"im2", "inMatrix2"}),
               number({"d", "distance"}).computed_by(distance_between)});
  catalog.add({"vectorProduct"}, {enumeration({"op", "operation"}, VectorProduct::kDotProduct),
                                  triple({"i1", "input1"}), triple({"i2", "input2"}),
                                  matrix({"m", "matrix"}), whole({"no", "normalizeOutput"}),
                                  triple({"o", "output"}).computed_by(vector_product)});
  catalog.add({"angleBetween"}, {triple({"v1", "vector1"}, Kind::kLength).initially({0, 1, 0}),
                                 triple({"v2", "vector2"}, Kind::kLength).initially({0, 0, 1}),
                                 number({"a", "angle"}).computed_by(angle_between_vectors),
                                 triple({"eu", "euler"}).computed_by(euler_between)});
}

}  // namespace

void add_arithmetic(Catalog& catalog) {
  add_number_nodes(catalog);
  add_vector_nodes(catalog);
}

}  // namespace tendon::importers::ma
