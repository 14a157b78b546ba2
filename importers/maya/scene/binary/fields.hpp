#pragma once

#include "images/iff/chunks.hpp"
#include "text/file.hpp"

namespace tendon::importers::mb {

/// A cursor over the big-endian fields of one chunk. It owns the errors: whatever it is asked for
/// and does not find, it throws as an `ImportError` at that byte of the file.
class Fields {
 public:
  /// `chunk` must lie in the bytes of `file`, which must outlive the cursor.
  Fields(const File& file, const iff::Chunk& chunk)
      : file_{&file}, tag_{chunk.tag}, rest_{chunk.data} {}

  [[nodiscard]] std::string_view tag() const { return tag_; }
  [[nodiscard]] std::string_view rest() const { return rest_; }
  [[nodiscard]] bool at_end() const { return rest_.empty(); }

  std::string_view bytes(std::size_t size);
  std::uint8_t byte() { return static_cast<std::uint8_t>(bytes(1).front()); }
  std::uint32_t word() { return static_cast<std::uint32_t>(iff::big_endian(bytes(4))); }
  /// A signed number of 2, 4 or 8 bytes.
  std::int64_t integer(std::size_t size = 4);
  float float32();
  double float64();
  /// Text up to a zero byte, which is passed too.
  std::string_view string();

  /// A number of things yet to be read, no more than the chunk holds at `bytes_each` apiece.
  std::size_t count(std::size_t bytes_each);
  /// How many things of that size the rest of the chunk is. It must be a whole number.
  [[nodiscard]] std::size_t count_to_end(std::size_t bytes_each) const;
  /// A count of 4-byte numbers, and a cursor over just those. They come in groups of `group_size`.
  Fields array(std::size_t group_size = 1);

  [[noreturn]] void fail(std::string_view cause) const;

 private:
  const File* file_;
  std::string_view tag_;
  std::string_view rest_;
};

}  // namespace tendon::importers::mb
