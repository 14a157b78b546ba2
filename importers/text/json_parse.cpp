#include <fmt/format.h>

#include <algorithm>
#include <nlohmann/json.hpp>
#include <set>
#include <utility>

#include "text/json.hpp"
#include "text/reader.hpp"

namespace tendon::importers {

// nlohmann's parser does not say where a value is, so a reader of tokens keeps in step with it.
class Json::Builder final : public nlohmann::json::json_sax_t {
 public:
  Builder(const Text& text, const JsonDialect& dialect)
      : dialect_{dialect},
        tokens_{
            text,
            {.punctuation = "{}[]:,", .slash_comments = true, .strings = true, .escapes = true}} {}

  Json finish() && { return std::move(open_.front().value.children_.front()); }

  bool null() override { return add(next(Kind::kNull)); }
  bool boolean(bool value) override { return add(next(Kind::kBoolean, value ? 1 : 0)); }
  bool number_integer(std::int64_t value) override { return add_number(value); }
  bool number_unsigned(std::uint64_t value) override { return add_number(value); }
  bool number_float(double value, const std::string& /*text*/) override {
    return add_number(value);
  }
  bool string(std::string& text) override {
    Json value = next(Kind::kString);
    value.string_ = std::move(text);
    return add(std::move(value));
  }
  bool binary(binary_t& /*bytes*/) override { return false; }

  bool start_array(std::size_t /*size*/) override { return open(Kind::kArray); }
  bool start_object(std::size_t /*size*/) override { return open(Kind::kObject); }
  bool end_array() override { return close(); }
  bool end_object() override { return close(); }

  bool key(std::string& key) override {
    key_ = key;
    key_token_ = next_token();
    if (!dialect_.repeated_keys && !open_.back().keys.insert(key).second) {
      tokens_.fail(fmt::format("the key {} is given twice", describe(key_token_)));
    }
    return true;
  }

  bool parse_error(std::size_t bytes_read, const std::string& /*token*/,
                   const nlohmann::json::exception& error) override {
    constexpr int kNumberOverflow = 406;  // nlohmann's code for it.
    if (error.id == kNumberOverflow) {
      const std::string_view number = next_token();
      tokens_.fail(fmt::format("the number {} is too large", describe(number)));
    }
    // The message starts with a code and a place, and may end with all that was read.
    std::string_view cause = error.what();
    const std::size_t dash = cause.find(" - ");
    cause.remove_prefix(dash != std::string_view::npos ? dash + 3 : cause.find(' ') + 1);
    const std::string_view text = tokens_.text().view();
    const std::size_t stop = std::min(bytes_read - 1, text.size());
    const std::string general{cause.substr(0, cause.find("; last read"))};
    tokens_.fail_at(text.substr(stop),
                    "bad JSON: " + explain_bad_json_number(text, stop).value_or(general));
  }

 private:
  struct Open {
    Json value{};
    std::set<std::string> keys{};
  };

  std::string_view next_token() {
    if (!tokens_.accept(",")) tokens_.accept(":");
    return tokens_.next();
  }

  Json next(Kind kind, double number = 0) {
    Json value;
    value.text_ = &tokens_.text();
    value.kind_ = kind;
    value.token_ = next_token();
    value.key_token_ = key_token_;
    value.key_ = std::exchange(key_, {});
    value.number_ = number;
    return value;
  }

  bool add(Json value) {
    open_.back().value.children_.push_back(std::move(value));
    return true;
  }

  template <class Number>
  bool add_number(Number number) {
    return add(next(Kind::kNumber, static_cast<double>(number)));
  }

  bool open(Kind kind) {
    open_.push_back({next(kind)});
    if (open_.size() > dialect_.deepest + 1) {
      tokens_.fail(fmt::format("this is nested more than {} deep", dialect_.deepest));
    }
    return true;
  }

  bool close() {
    next_token();
    Json value = std::move(open_.back().value);
    open_.pop_back();
    return add(std::move(value));
  }

  JsonDialect dialect_;
  Reader tokens_;
  std::vector<Open> open_{1};  // The first holds the whole document.
  std::string key_;
  std::string_view key_token_;
};

Json Json::parse(const Text& text, const JsonDialect& dialect) {
  // The parser would take it for the end of the file.
  if (const std::size_t zero = text.view().find('\0'); zero != std::string_view::npos) {
    throw ImportError{text.place(text.view().substr(zero)), "bad JSON: there is a zero byte"};
  }
  Builder builder{text, dialect};
  nlohmann::json::sax_parse(text.view(), &builder, nlohmann::json::input_format_t::json,
                            /*strict=*/true, dialect.comments);
  return std::move(builder).finish();
}

}  // namespace tendon::importers
