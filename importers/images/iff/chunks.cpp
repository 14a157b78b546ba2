#include "images/iff/chunks.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "text/unicode.hpp"

namespace tendon::importers::iff {
namespace {

using namespace std::string_view_literals;

struct GroupTag {
  std::string_view tag;
  Kind kind;
  std::size_t alignment;
};

constexpr auto kGroups = std::to_array<GroupTag>({
    {"FORM", Kind::kForm, 2},
    {"FOR4", Kind::kForm, 4},
    {"FOR8", Kind::kForm, 8},
    {"CAT ", Kind::kCat, 2},
    {"CAT4", Kind::kCat, 4},
    {"CAT8", Kind::kCat, 8},
    {"LIST", Kind::kList, 2},
    {"LIS4", Kind::kList, 4},
    {"LIS8", Kind::kList, 8},
    {"PROP", Kind::kProp, 2},
    {"PRO4", Kind::kProp, 4},
    {"PRO8", Kind::kProp, 8},
});

constexpr std::string_view kZeroWord = "\0\0\0\0"sv;

const GroupTag* group_tag(std::string_view bytes) {
  const auto found = std::ranges::find(kGroups, bytes.substr(0, 4), &GroupTag::tag);
  return found == kGroups.end() ? nullptr : &*found;
}

class ChunkReader {
 public:
  // Since 2014 Maya gives blocks aligned to 8 a spare word and a 64-bit size. Its upper half then
  // stands where the group's type would.
  ChunkReader(std::string_view file, const Place& place)
      : file_{file},
        place_{place},
        wide_{file.size() >= 12 && file[3] == '8' && file.substr(8, 4) == kZeroWord} {}

  // Takes one chunk and its padding off the front of `rest`.
  Chunk read(std::string_view& rest, std::size_t alignment, int depth) const {
    const std::string_view header = take(rest, wide_ ? 16 : 8, "a block's header");
    const std::string_view size_field = header.substr(wide_ ? 8 : 4);
    // A writer that could not seek back leaves a negative size, and marks the end instead.
    const bool open_ended = (size_field.front() & 0x80) != 0;
    Chunk chunk{.tag = header.substr(0, 4)};
    const GroupTag* group = group_tag(header);
    if (group != nullptr && open_ended) return read_group(rest, *group, depth);
    if (is_marker(chunk.tag)) return chunk;

    const std::uint64_t size = open_ended ? rest.find("EOVC") : big_endian(size_field);
    chunk.data = take(rest, size, fmt::format("the block \"{}\"", printable(chunk.tag)));
    skip_padding(rest, size, alignment);
    return group == nullptr ? chunk : read_group(chunk.data, *group, depth);
  }

 private:
  static bool is_marker(std::string_view tag) { return tag == "GEND" || tag == "EOVC"; }

  // Writers differ on whether sizes or offsets are multiples of 8, but no tag is a zero word.
  static void skip_padding(std::string_view& rest, std::size_t size, std::size_t alignment) {
    const std::size_t step = std::min<std::size_t>(alignment, 4);
    rest.remove_prefix(std::min(rest.size(), (step - size % step) % step));
    if (alignment == 8 && rest.starts_with(kZeroWord)) rest.remove_prefix(4);
  }

  std::string_view take(std::string_view& rest, std::uint64_t size, std::string_view what) const {
    if (size > rest.size()) {
      throw ImportError{place_, fmt::format("the file is cut short, in {} at byte {}", what,
                                            rest.data() - file_.data())};
    }
    const std::string_view taken = rest.substr(0, size);
    rest.remove_prefix(size);
    return taken;
  }

  Chunk read_group(std::string_view& rest, const GroupTag& tag, int depth) const {
    constexpr int kDeepest = 32;
    if (depth == kDeepest) {
      throw ImportError{place_, fmt::format("the groups are nested too deeply at byte {}",
                                            rest.data() - file_.data())};
    }
    Chunk group{.kind = tag.kind, .tag = take(rest, 4, "a group's type")};
    skip_padding(rest, 4, tag.alignment);
    while (!rest.empty()) {
      Chunk child = read(rest, tag.alignment, depth + 1);
      if (child.kind == Kind::kData && child.tag == "GEND") break;
      if (child.tag != "EOVC") group.children.push_back(std::move(child));
    }
    if (rest.starts_with("\x80\0\0\0"sv)) rest.remove_prefix(4);  // Follows GEND in old files.
    return group;
  }

  std::string_view file_;
  const Place& place_;
  bool wide_;
};

}  // namespace

bool starts_with_group(std::string_view bytes) { return group_tag(bytes) != nullptr; }

Chunk read_chunks(std::string_view bytes, const Place& place) {
  if (!starts_with_group(bytes)) throw ImportError{place, "this is not an IFF image"};
  return ChunkReader{bytes, place}.read(bytes, 2, 0);
}

std::uint64_t big_endian(std::string_view bytes) {
  std::uint64_t value = 0;
  for (const unsigned char byte : bytes) value = value << 8 | byte;
  return value;
}

}  // namespace tendon::importers::iff
