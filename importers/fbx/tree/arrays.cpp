// A binary array is a type tag, three 32-bit words (count, encoding, stored length) and the data.

#include "fbx/tree/arrays.hpp"

#include <fmt/format.h>
#ifdef TENDON_USES_ZLIB
#include <zlib.h>
#endif

#include <algorithm>
#include <bit>
#include <cmath>
#include <limits>
#include <new>
#include <span>

#include "fbx/tree/binary.hpp"
#include "fbx/tree/values.hpp"
#include "tendon/limits.hpp"

namespace tendon::importers::fbx {
namespace {

constexpr std::uint64_t kBestDeflateRatio = 1032;  // Two bits for a run of 258 bytes.

class BinaryArray {
 public:
  static bool is_in(const Tree& tree, const Record& record) {
    return tree.text() == nullptr && !record.values.empty() &&
           element_size(record.values.front()) > 0;
  }

  BinaryArray(const Tree& tree, const Record& record) : tree_{tree}, record_{record} {
    const std::string_view bytes = record.values;
    if (bytes.size() < kArrayHeaderSize) fail("is cut short");
    tag_ = bytes.front();
    count_ = load<std::uint32_t>(&bytes[1]);
    const auto encoding = load<std::uint32_t>(&bytes[5]);
    const auto stored_size = load<std::uint32_t>(&bytes[9]);
    if (encoding > 1) fail(fmt::format("has the unknown encoding {}", encoding));
    if (stored_size > bytes.size() - kArrayHeaderSize) fail("runs past the end of its record");
    stored_ = bytes.substr(kArrayHeaderSize, stored_size);
    compressed_ = encoding == 1;
    const std::uint64_t size = std::uint64_t{count_} * element_size(tag_);
    const bool fits = compressed_ ? size <= stored_size * kBestDeflateRatio : size == stored_size;
    if (!fits || size > std::numeric_limits<std::uint32_t>::max()) {
      fail(fmt::format("cannot hold {} values in {} bytes", count_, stored_size));
    }
  }

  [[nodiscard]] bool holds_reals() const { return tag_ == 'f' || tag_ == 'd'; }

  template <class Number>
  [[nodiscard]] std::vector<Number> as() const {
    switch (tag_) {
      case 'd':
        return converted<Number, double>();
      case 'f':
        return converted<Number, float>();
      case 'l':
        return converted<Number, std::int64_t>();
      case 'i':
        return converted<Number, std::int32_t>();
      default:
        return converted<Number, std::uint8_t>();
    }
  }

  [[noreturn]] void fail(std::string_view predicate) const {
    tree_.fail(record_.values, fmt::format("the array {} {}; the file is damaged",
                                           describe(record_.name), predicate));
  }

 private:
  template <class Number, class Stored>
  [[nodiscard]] std::vector<Number> converted() const {
    std::vector<Stored> stored(count_);
    if (count_ > 0) unpack(std::as_writable_bytes(std::span{stored}));
    if constexpr (std::is_same_v<Number, Stored>) {
      return stored;
    } else {
      return std::vector<Number>(stored.begin(), stored.end());
    }
  }

  void unpack(std::span<std::byte> out) const {
    if (!compressed_) {
      std::memcpy(out.data(), stored_.data(), out.size());
      return;
    }
#ifdef TENDON_USES_ZLIB
    auto size = static_cast<uLongf>(out.size());
    const int status = uncompress(reinterpret_cast<Bytef*>(out.data()), &size,
                                  reinterpret_cast<const Bytef*>(stored_.data()),
                                  static_cast<uLong>(stored_.size()));
    if (status == Z_MEM_ERROR) throw std::bad_alloc{};
    if (status != Z_OK || size != out.size()) {
      fail(fmt::format("does not inflate to its {} values", count_));
    }
#else
    tree_.fail(record_.values,
               fmt::format("the array {} is compressed, and Tendon was built without zlib; install "
                           "zlib and build again, or export the file as ASCII FBX",
                           describe(record_.name)));
#endif
  }

  const Tree& tree_;
  const Record& record_;
  std::string_view stored_;
  std::uint32_t count_ = 0;
  char tag_ = 0;
  bool compressed_ = false;
};

template <class Number>
std::vector<Number> read_list(const Tree& tree, const Record& record, Number (Values::*read)()) {
  std::vector<Number> numbers;
  numbers.reserve(static_cast<std::size_t>(std::max(record.declared_count, 0)));
  for (Values values{tree, record}; !values.empty();) numbers.push_back((values.*read)());
  if (record.declared_count >= 0 && std::ssize(numbers) != record.declared_count) {
    const bool too_many = std::ssize(numbers) > record.declared_count;
    tree.fail(record.name,
              fmt::format("the array {} declares {} values but has {}{}", describe(record.name),
                          record.declared_count, numbers.size(),
                          too_many ? "; it may have been written with decimal commas" : ""));
  }
  return numbers;
}

void check_width(const Tree& tree, const Record& record, std::size_t size, std::size_t width) {
  if (size % width == 0) return;
  tree.fail(record.name, fmt::format("{} has {} numbers, which is not a multiple of {}",
                                     describe(record.name), size, width));
}

}  // namespace

std::size_t element_size(char tag) {
  if (tag == 'b' || tag == 'c') return 1;
  if (tag == 'i' || tag == 'f') return 4;
  return tag == 'l' || tag == 'd' ? 8 : 0;
}

bool is_whole(double number) { return std::abs(number) < 0x1p63 && number == std::floor(number); }

std::string explain_unsound(double number) {
  if (!std::isfinite(number))
    return "a value is not finite; the exporter wrote a NaN or an infinity";
  return fmt::format("{:g} is too large; the limit is {:g}", number, kMaxMagnitude);
}

std::vector<double> read_any_reals(const Tree& tree, const Record& record, std::size_t width) {
  std::vector<double> numbers = BinaryArray::is_in(tree, record)
                                    ? BinaryArray{tree, record}.as<double>()
                                    : read_list(tree, record, &Values::any_real);
  check_width(tree, record, numbers.size(), width);
  return numbers;
}

void require_sound(const Tree& tree, const Record& record, std::span<const double> numbers,
                   std::size_t index) {
  if (std::abs(numbers[index]) <= kMaxMagnitude) return;
  tree.fail_unsound(record.name, fmt::format("in {}, at index {}: {}", describe(record.name), index,
                                             explain_unsound(numbers[index])));
}

std::vector<double> read_reals(const Tree& tree, const Record& record, std::size_t width) {
  std::vector<double> numbers = read_any_reals(tree, record, width);
  for (std::size_t i = 0; i < numbers.size(); ++i) require_sound(tree, record, numbers, i);
  return numbers;
}

std::vector<std::int64_t> read_integers(const Tree& tree, const Record& record) {
  if (!BinaryArray::is_in(tree, record)) return read_list(tree, record, &Values::integer);
  const BinaryArray array{tree, record};
  if (array.holds_reals() && !std::ranges::all_of(array.as<double>(), is_whole)) {
    array.fail("should hold whole numbers");
  }
  return array.as<std::int64_t>();
}

std::vector<std::uint32_t> read_float_bits(const Tree& tree, const Record& record,
                                           std::size_t width) {
  std::vector<std::uint32_t> bits;
  if (BinaryArray::is_in(tree, record)) {
    const std::vector<float> numbers = BinaryArray{tree, record}.as<float>();
    bits.reserve(numbers.size());
    for (const float number : numbers) bits.push_back(std::bit_cast<std::uint32_t>(number));
  } else {
    bits = read_list(tree, record, &Values::float_bits);
  }
  check_width(tree, record, bits.size(), width);
  return bits;
}

}  // namespace tendon::importers::fbx
