#include "maya/scene/reader/reference_edits.hpp"

#include <fmt/format.h>

#include <limits>

// The value is a name and then groups: a name, a count and that many records. A record is a number
// for its kind and then strings, as many as the version of Maya that wrote it saw fit.

namespace tendon::importers::ma {
namespace {

enum EditKind : std::uint8_t {
  kParent,
  kAddAttribute,
  kSetAttribute,
  kDisconnect,
  kDeleteAttribute,
  kConnect,
  kRelationship,
  kCurveEdit,
  kLock,
  kUnlock,
  kKindCount,
};

using Strings = std::vector<std::string_view>;

struct Record {
  std::string_view where{};
  int kind = 0;
  Strings strings{};
};

bool is_number(std::string_view token) {
  return !token.empty() && token.front() >= '0' && token.front() <= '9';
}

Record read_record(Reader& in, Document& document, bool ends_group) {
  Record record{.where = in.peek(), .kind = in.index("reference edit kind", kKindCount)};
  const auto read_strings = [&] {
    while (!in.at_end() && !is_number(in.peek())) {
      record.strings.push_back(read_kept_text(in, document));
    }
  };
  if (record.kind == kConnect) in.integer();  // Which ends lie inside the reference.
  read_strings();
  if (record.kind == kCurveEdit) {
    in.integer();  // The number of strings that follow.
    read_strings();
    in.integer();
    read_strings();
  }
  const bool took_next_name = ends_group && !in.at_end() && !record.strings.empty();
  if (took_next_name) record.strings.pop_back();
  return record;
}

// Either `reference plug placeholder` or `reference from to placeholder placeholder`, and one more
// string. The `connectAttr` statements further down name only the placeholders.
void define_placeholders(Builder& builder, const Strings& strings) {
  const std::size_t ends = strings.size() >= 5 ? 2 : 1;
  for (std::size_t end = 1; end <= ends; ++end) {
    const std::string_view placeholder = strings[end + ends];
    const std::size_t dot = placeholder.find(".placeHolderList[");
    if (dot == std::string_view::npos) continue;
    const Endpoint real = builder.endpoint(strings[end]);
    builder.load
        .placeholders[{builder.node(placeholder.substr(0, dot)), Plug{placeholder}.first()}] = real;
  }
}

void apply(Builder& builder, const Origin& quoted, const Record& record) {
  constexpr std::array<std::size_t, kKindCount> kFewestStrings{3, 4, 3, 2, 0, 3, 0, 2, 0, 0};
  const Strings& s = record.strings;
  if (s.size() < kFewestStrings[record.kind]) builder.fail(record.where, "this edit is incomplete");
  const auto arguments = [&](std::string_view text) {
    Reader in{*quoted.text, kQuotedMel, text};
    return Arguments{in, builder.load.document};
  };
  switch (record.kind) {
    case kParent:
      return builder.reparent(s[0], s[1], arguments(s[2]));
    case kAddAttribute:
      return builder.add_attribute(builder.node(s[0]), arguments(s[3]), {s[2], s[1]});
    case kSetAttribute:
      return builder.set(builder.node(s[0]), {s[1], s[2], &quoted});
    case kDisconnect:
      return builder.connect(s[0], s[1], true);
    case kConnect:
      return define_placeholders(builder, s);
    case kCurveEdit:
      if (s[0] != "fcurve") return;
      return builder.warn(record.where,
                          fmt::format("the changes to the keys of the referenced curve {} are not "
                                      "applied; import the reference in Maya",
                                      describe(s[1])));
    default:
      return;  // No other kind changes a pose or a mesh.
  }
}

}  // namespace

void apply_reference_edits(Builder& builder, const Setting& edits) {
  Document& document = builder.load.document;
  Origin origin = *edits.origin;
  origin.quoted = true;
  const Origin& quoted = document.keep(origin);
  Values values{edits};
  Reader& in = values.reader();
  while (!in.at_end()) {
    if (!is_number(in.peek())) {
      read_kept_text(in,
                     document);  // Records name their nodes in full, so group names add nothing.
      continue;
    }
    for (std::size_t left = in.count("edits", std::numeric_limits<int>::max()); left > 0; --left) {
      apply(builder, quoted, read_record(in, document, left == 1));
    }
  }
}

}  // namespace tendon::importers::ma
