// A record is `Name: value, value { children }`. Line ends mean nothing, so its values go on until
// a brace or the next name. From version 7000 on, an array is `Name: *count { a: value, value }`.

#include "fbx/tree/ascii.hpp"

#include <fmt/format.h>

#include <array>
#include <limits>
#include <utility>

namespace tendon::importers::fbx {
namespace {

constexpr std::array<bool, 256> kInNumberList = [] {
  std::array<bool, 256> table{};
  for (const unsigned char c : std::string_view{"0123456789,.-+eE \t\n"}) table[c] = true;
  return table;
}();

class AsciiParser {
 public:
  explicit AsciiParser(const Tree& tree) : tree_{tree}, in_{*tree.text(), kAscii} {}

  std::vector<Record> parse() && {
    records_.emplace_back();
    read_children(0, 0);
    if (!in_.at_end()) in_.fail_at(in_.peek(), "this \"}\" closes nothing");
    return std::move(records_);
  }

 private:
  void read_children(std::size_t parent, int depth) {
    while (!next_name_.empty() || (!in_.at_end() && in_.peek() != "}")) read_record(depth);
    records_[parent].descendants = static_cast<std::uint32_t>(records_.size() - parent - 1);
  }

  void read_record(int depth) {
    const std::size_t index = records_.size();
    const std::string_view name = read_name();
    const std::string_view text = in_.text().view();
    if (depth == 1) tree_.progress("records", name.data() - text.data(), text.size());
    if (in_.accept("*")) return read_array(name);
    records_.push_back({name, read_values()});
    if (!next_name_.empty() || !in_.accept("{")) return;
    if (depth == kDeepestRecord) {
      in_.fail(fmt::format("records are nested more than {} deep", kDeepestRecord));
    }
    read_children(index, depth + 1);
    read_closing_brace(name);
  }

  void read_array(std::string_view name) {
    const std::size_t count = in_.count("values", std::numeric_limits<std::int32_t>::max(), 2);
    in_.expect("{");
    std::string_view values = in_.rest().substr(0, 0);
    if (in_.accept("a")) {
      in_.expect(":");
      values = read_values();
    }
    read_closing_brace(name);
    records_.push_back({name, values, 0, static_cast<std::int32_t>(count)});
  }

  void read_closing_brace(std::string_view name) {
    if (next_name_.empty() && in_.accept("}")) return;
    in_.fail_at(name, fmt::format("the \"{{\" of {} is never closed; the file may be cut short",
                                  describe(name)));
  }

  std::string_view read_name() {
    if (!next_name_.empty()) return std::exchange(next_name_, {});
    const std::string_view name = in_.next();
    if (!in_.accept(":")) {
      in_.fail("expected the name of an FBX record and a colon, found " + describe(name));
    }
    return name;
  }

  // Only the colon after a word shows that it is a name, so this may read one into `next_name_`.
  std::string_view read_values() {
    const char* const start = in_.rest().data();
    skip_numbers();
    const char* end = in_.rest().data();
    while (!in_.at_end() && in_.peek() != "{" && in_.peek() != "}") {
      const std::string_view token = in_.next();
      if (token == ":") in_.fail("expected the name of a record before this colon");
      if (in_.accept(":")) {
        next_name_ = token;
        break;
      }
      end = token.data() + token.size();
    }
    return {start, end};
  }

  // Most of a file is long lists of numbers, which need no tokens to find their last comma.
  void skip_numbers() {
    const std::string_view rest = in_.rest();
    std::size_t size = 0;
    while (size < rest.size() && kInNumberList[static_cast<unsigned char>(rest[size])]) ++size;
    in_.skip(rest.substr(0, size).rfind(',') + 1);
  }

  const Tree& tree_;
  Reader in_;
  std::string_view next_name_;
  std::vector<Record> records_;
};

}  // namespace

std::vector<Record> parse_ascii(const Tree& tree) { return AsciiParser{tree}.parse(); }

}  // namespace tendon::importers::fbx
