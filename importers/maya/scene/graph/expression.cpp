#include "maya/scene/graph/expression.hpp"

#include <limits>
#include <optional>
#include <stdexcept>
#include <utility>

#include "maya/scene/graph/expression_words.hpp"
#include "text/reader.hpp"

namespace tendon::importers::ma {
namespace {

// Of brackets, signs and statements within one another. It bounds the parser's stack, and leaves
// room for a long chain of `else if`.
constexpr int kDeepestNesting = 200;

class NotArithmetic : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

// Reads statements, and adds their terms as it goes.
class ExpressionCompiler {
 public:
  explicit ExpressionCompiler(std::string_view text) : rest_{text} { advance(); }

  Expression compile() && {
    while (!token_.empty()) statement(true_);
    for (const auto& [index, output] : outputs_) {
      remembers_ = combine("||", remembers_, negation(output.is_set));
      result_.outputs[index] = output.value.term;
    }
    result_.remembers = remembers_.term;
    return std::move(result_);
  }

 private:
  using Source = Expression::Term::Source;

  // MEL divides two integers without a remainder, so each value has a type.
  struct Operand {
    std::size_t term = 0;
    bool is_integer = false;
  };

  struct Output {
    Operand value{};
    Operand is_set{};
  };

  using Scope = std::map<std::string_view, Operand>;

  class Nesting {
   public:
    explicit Nesting(int& depth) : depth_{&depth} {
      if (++depth > kDeepestNesting) throw NotArithmetic{"is nested too deeply"};
    }
    Nesting(const Nesting&) = delete;
    Nesting& operator=(const Nesting&) = delete;
    ~Nesting() { --*depth_; }

   private:
    int* depth_;
  };

  // Tokens.

  std::string_view advance() { return std::exchange(token_, take_expression_token(rest_)); }

  bool accept(std::string_view word) {
    if (token_ != word) return false;
    advance();
    return true;
  }

  void expect(std::string_view word) {
    if (!accept(word)) refuse(token_);
  }

  [[noreturn]] static void refuse(std::string_view token) {
    throw NotArithmetic{token.empty() ? "ends too early" : "uses " + describe(token)};
  }

  int subscript() {
    expect("[");
    const std::optional<std::int64_t> index = parse_integer(token_);
    if (!index || *index > std::numeric_limits<int>::max()) refuse(token_);
    advance();
    expect("]");
    return static_cast<int>(*index);
  }

  // Terms.

  Operand add(const Expression::Term& term, bool is_integer = false) {
    result_.terms.push_back(term);
    return {result_.terms.size() - 1, is_integer};
  }

  Operand compute(Expression::Function function, bool is_integer, Operand a, Operand b, Operand c) {
    return add(
        {.source = Source::kComputed, .function = function, .operands = {a.term, b.term, c.term}},
        is_integer);
  }

  Operand choice(Operand condition, Operand yes, Operand no) {
    return compute([](double which, double a, double b) { return which != 0 ? a : b; },
                   yes.is_integer && no.is_integer, condition, yes, no);
  }

  Operand converted(Operand value, bool to_integer) {
    if (!to_integer) return {value.term, false};
    return compute(find_math_function("trunc")->function, true, value, value, value);
  }

  Operand combine(std::string_view token, Operand a, Operand b) {
    const BinaryOperator& operation = *find_binary_operator(token);
    const Operand value = compute(operation.function, operation.gives_truth, a, b, b);
    return a.is_integer && b.is_integer ? converted(value, true) : value;
  }

  Operand negation(Operand value) { return combine("==", value, false_); }

  // Statements. Each has an effect only where `active` is true.

  void statement(Operand active) {
    const Nesting nesting{depth_};
    if (accept(";")) return;
    if (accept("{")) return block(active);
    if (accept("if")) return branch(active);
    if (token_ == "print") {
      while (!token_.empty() && token_ != ";") advance();
    } else if (token_ == "float" || token_ == "int") {
      declaration(active);
    } else {
      assignment(active);
    }
    if (!token_.empty() && token_ != "}") expect(";");
  }

  void block(Operand active) {
    scopes_.emplace_back();
    while (!accept("}")) statement(active);
    scopes_.pop_back();
  }

  void branch(Operand active) {
    expect("(");
    const Operand condition = value(active);
    expect(")");
    statement(combine("&&", active, condition));
    if (accept("else")) statement(combine("&&", active, negation(condition)));
  }

  void declaration(Operand active) {
    const bool is_integer = advance() == "int";
    do {
      if (!token_.starts_with('$')) refuse(token_);
      const std::string_view name = advance();
      scopes_.back()[name] = converted(accept("=") ? value(active) : false_, is_integer);
    } while (accept(","));
  }

  Operand assignment(Operand active) {
    const Nesting nesting{depth_};
    if (accept(".O")) {
      const int index = subscript();
      const Operand result = assigned(active, [&] { return read_output(index, active); });
      write_output(index, converted(result, false), active);
      return result;
    }
    if (!token_.starts_with('$')) refuse(token_);
    const std::string_view name = advance();
    const Operand result = assigned(active, [&] { return read_variable(name); });
    Operand* known = find_variable(name);
    if (known == nullptr) return scopes_.back()[name] = result;
    return *known = choice(active, converted(result, known->is_integer), *known);
  }

  // What follows the target of an assignment.
  template <class ReadTarget>
  Operand assigned(Operand active, ReadTarget read_target) {
    const std::string_view sign = advance();
    if (sign == "=") return starts_assignment() ? assignment(active) : value(active);
    if (sign == "++" || sign == "--") return combine(sign.substr(1), read_target(), true_);
    if (sign != "+=" && sign != "-=" && sign != "*=" && sign != "/=") refuse(sign);
    const Operand before = read_target();
    return combine(sign.substr(0, 1), before, value(active));
  }

  // For the second target in `a = b = 1`.
  [[nodiscard]] bool starts_assignment() const {
    constexpr int kSubscriptTokens = 3;
    std::string_view ahead = rest_;
    for (int i = 0; token_ == ".O" && i < kSubscriptTokens; ++i) take_expression_token(ahead);
    return take_expression_token(ahead) == "=";
  }

  // Variables and outputs.

  Operand* find_variable(std::string_view name) {
    for (std::size_t i = scopes_.size(); i-- > 0;) {
      if (const auto found = scopes_[i].find(name); found != scopes_[i].end())
        return &found->second;
    }
    return nullptr;
  }

  Operand read_variable(std::string_view name) {
    const Operand* variable = find_variable(name);
    if (variable == nullptr) throw NotArithmetic{"reads the unset variable " + describe(name)};
    return *variable;
  }

  Operand read_output(int index, Operand active) {
    const auto found = outputs_.find(index);
    const Output output = found == outputs_.end() ? Output{false_, false_} : found->second;
    remembers_ = combine("||", remembers_, combine("&&", active, negation(output.is_set)));
    return converted(output.value, false);
  }

  // Where no assignment is active, the first stands in for the value that Maya remembers.
  void write_output(int index, Operand result, Operand active) {
    const auto [entry, fresh] = outputs_.try_emplace(index, Output{result, active});
    if (fresh) return;
    entry->second = {choice(active, result, entry->second.value),
                     combine("||", active, entry->second.is_set)};
  }

  // Values.

  Operand value(Operand active) {
    const Nesting nesting{depth_};
    const Operand condition = operations(1, active);
    if (!accept("?")) return condition;
    const Operand yes = value(active);
    expect(":");
    return choice(condition, yes, value(active));
  }

  Operand operations(int lowest_precedence, Operand active) {
    Operand left = operand(active);
    while (true) {
      const BinaryOperator* operation = find_binary_operator(token_);
      if (operation == nullptr || operation->precedence < lowest_precedence) return left;
      advance();
      left = combine(operation->token, left, operations(operation->precedence + 1, active));
    }
  }

  Operand operand(Operand active) {
    const Nesting nesting{depth_};
    const std::string_view word = advance();
    if (word == "+") return operand(active);
    if (word == "-") return combine("-", false_, operand(active));
    if (word == "!") return negation(operand(active));
    if (word == "(") return bracket(active);
    if (word == ".I") return add({.source = Source::kInput, .input = subscript()});
    if (word == ".O") return read_output(subscript(), active);
    if (word.starts_with('$')) return read_variable(word);
    if (word == "time") return add({.source = Source::kTime});
    if (word == "frame") return add({.source = Source::kFrame});
    if (word == "true" || word == "on" || word == "yes") return true_;
    if (word == "false" || word == "off" || word == "no") return false_;
    if (const MathFunction* function = find_math_function(word)) return call(*function, active);
    const std::optional<double> number = parse_real(word);
    if (!number) refuse(word);
    return add({.constant = *number}, word.find_first_of(".eE") == std::string_view::npos);
  }

  // A cast, or a value in brackets.
  Operand bracket(Operand active) {
    if (token_ == "float" || token_ == "int") {
      const bool to_integer = advance() == "int";
      expect(")");
      return converted(operand(active), to_integer);
    }
    const Operand inner = value(active);
    expect(")");
    return inner;
  }

  Operand call(const MathFunction& function, Operand active) {
    std::array<Operand, 3> arguments{};
    for (std::size_t i = 0; i < function.arguments; ++i) {
      expect(i == 0 ? "(" : ",");
      arguments.at(i) = value(active);
    }
    expect(")");
    return compute(function.function, false, arguments[0], arguments[1], arguments[2]);
  }

  std::string_view rest_;
  std::string_view token_;
  int depth_ = 0;
  Expression result_;
  Operand false_ = add({.constant = 0}, true);
  Operand true_ = add({.constant = 1}, true);
  Operand remembers_ = false_;
  std::vector<Scope> scopes_ = std::vector<Scope>(1);
  std::map<int, Output> outputs_;
};

}  // namespace

Expression compile_expression(std::string_view text) {
  try {
    return ExpressionCompiler{text}.compile();
  } catch (const NotArithmetic& refusal) {
    return {.obstacle = refusal.what()};
  }
}

}  // namespace tendon::importers::ma
