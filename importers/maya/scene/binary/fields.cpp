#include "maya/scene/binary/fields.hpp"

#include <fmt/format.h>

#include <bit>

#include "text/text.hpp"
#include "text/unicode.hpp"

namespace tendon::importers::mb {

std::string_view Fields::bytes(std::size_t size) {
  if (size > rest_.size()) fail("ends too early");
  const std::string_view taken = rest_.substr(0, size);
  rest_.remove_prefix(size);
  return taken;
}

std::int64_t Fields::integer(std::size_t size) {
  const std::size_t unused_bits = 64 - 8 * size;
  return static_cast<std::int64_t>(iff::big_endian(bytes(size)) << unused_bits) >> unused_bits;
}

float Fields::float32() { return std::bit_cast<float>(word()); }

double Fields::float64() { return std::bit_cast<double>(iff::big_endian(bytes(8))); }

std::string_view Fields::string() {
  const std::string_view text = bytes(rest_.find('\0'));
  bytes(1);
  return text;
}

std::size_t Fields::count(std::size_t bytes_each) {
  const Fields before = *this;
  const std::size_t size = word();
  if (size > rest_.size() / bytes_each) {
    before.fail(fmt::format("is too short for the {} items that it announces", size));
  }
  return size;
}

std::size_t Fields::count_to_end(std::size_t bytes_each) const {
  if (rest_.size() % bytes_each != 0) fail("ends in the middle of a value");
  return rest_.size() / bytes_each;
}

Fields Fields::array(std::size_t group_size) {
  Fields numbers = *this;
  numbers.rest_ = bytes(4 * count(4));
  std::ignore = numbers.count_to_end(4 * group_size);
  return numbers;
}

void Fields::fail(std::string_view cause) const {
  throw ImportError{
      place_of_byte(file_->path, static_cast<std::size_t>(rest_.data() - file_->bytes.data())),
      fmt::format("the block \"{}\" {}; the file may be damaged", printable(tag_), cause)};
}

}  // namespace tendon::importers::mb
