// A record is its end as an offset from the start of the file, the number of its values, their
// length in bytes, the length of its name, the name, the values, and children up to the end. A
// header of zeros ends a list of records.

#include "fbx/tree/binary.hpp"

#include <fmt/format.h>

#include "text/reader.hpp"
#include "text/unicode.hpp"

namespace tendon::importers::fbx {
namespace {

constexpr std::string_view kSignatureEnd{"  \0\x1A", 4};
constexpr std::size_t kByteOrderOffset = 22;
constexpr std::size_t kFileHeaderSize = 27;
constexpr int kFirstWideVersion = 7500;  // From here on, offsets and counts have 64 bits.

class BinaryParser {
 public:
  BinaryParser(const Tree& tree, std::string_view bytes)
      : tree_{tree}, bytes_{bytes}, word_size_{tree.version() >= kFirstWideVersion ? 8U : 4U} {}

  std::vector<Record> parse() && {
    records_.emplace_back();
    // Only the header of zeros tells a whole file from one that was cut between two records.
    while (read_record(bytes_.size(), 0)) continue;
    close(0);
    return std::move(records_);
  }

 private:
  [[nodiscard]] std::uint64_t word(std::size_t index) const {
    const char* at = &bytes_[offset_ + index * word_size_];
    return word_size_ == 8 ? load<std::uint64_t>(at) : load<std::uint32_t>(at);
  }

  [[noreturn]] void fail(std::string_view cause) const {
    tree_.fail(bytes_.substr(offset_), cause);
  }

  [[noreturn]] void fail_overrun(std::string_view what, std::size_t limit) const {
    fail(fmt::format("{} runs past the end of {}", what,
                     limit == bytes_.size() ? "the file, which is cut short or damaged"
                                            : "the record that holds it; the file is damaged"));
  }

  void close(std::size_t index) {
    records_[index].descendants = static_cast<std::uint32_t>(records_.size() - index - 1);
  }

  // Returns false at the end of a list.
  bool read_record(std::size_t limit, int depth) {
    const std::size_t header_size = 3 * word_size_ + 1;
    if (limit - offset_ < header_size) fail_overrun("a record", limit);
    std::uint64_t end = word(0);
    const std::uint64_t values_size = word(2);
    const std::size_t name_size = load<std::uint8_t>(&bytes_[offset_ + header_size - 1]);
    if (end == 0 && values_size == 0 && name_size == 0) return false;

    const std::string_view name = bytes_.substr(offset_ + header_size, name_size);
    const auto described = [&] { return fmt::format("the record \"{}\"", printable(name)); };
    const std::size_t values_start = offset_ + header_size + name_size;
    // Some exporters leave out the end of a record that has no children.
    if (end == 0 && values_size < limit) end = values_start + values_size;
    if (end > limit) fail_overrun(described(), limit);
    if (end < values_start || values_size > end - values_start) {
      fail(described() + " ends before its values do; the file is damaged");
    }
    if (depth == kDeepestRecord) {
      fail(fmt::format("records are nested more than {} deep", kDeepestRecord));
    }
    if (depth == 1) tree_.progress("records", offset_, bytes_.size());
    const std::size_t index = records_.size();
    records_.push_back({name, bytes_.substr(values_start, values_size)});
    offset_ = values_start + values_size;
    while (offset_ < end && read_record(end, depth + 1)) continue;
    offset_ = end;
    close(index);
    return true;
  }

  const Tree& tree_;
  std::string_view bytes_;
  std::size_t word_size_;
  std::size_t offset_ = kFileHeaderSize;
  std::vector<Record> records_;
};

}  // namespace

std::uint32_t binary_version(const Tree& tree, std::string_view bytes) {
  if (bytes.size() < kFileHeaderSize) {
    tree.fail(bytes.substr(bytes.size()), "the file is cut short, in its header");
  }
  if (const std::string_view rest = bytes.substr(kBinarySignature.size());
      !rest.starts_with(kSignatureEnd)) {
    tree.fail(rest, "the header is damaged; the file may have been saved or copied as text");
  }
  if (bytes[kByteOrderOffset] != 0) {
    tree.fail(bytes.substr(kByteOrderOffset),
              "big-endian FBX files are not read; export it again on a PC or a Mac");
  }
  return load<std::uint32_t>(&bytes[kByteOrderOffset + 1]);
}

std::vector<Record> parse_binary(const Tree& tree, std::string_view bytes) {
  return BinaryParser{tree, bytes}.parse();
}

}  // namespace tendon::importers::fbx
