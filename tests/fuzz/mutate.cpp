#include "fuzz/mutate.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <cstdlib>
#include <cstring>
#include <string_view>

extern "C" std::size_t LLVMFuzzerMutate(std::uint8_t* data, std::size_t size, std::size_t max_size);

namespace tendon::test {
namespace {

constexpr auto kNumbers = std::to_array<std::string_view>(
    {"0",           "0",          "-1",        "1",
     "2",           "3",          "4",         "7",
     "0.5",         "-0.5",       "90",        "180",
     "255",         "65536",      "999999999", "2147483647",
     "-2147483648", "4294967295", "1e-9",      "1e-40",
     "1e-320",      "1e9",        "1e20",      "1e39",
     "1e160",       "1.7e308",    "-1.7e308",  "9223372036854775807"});

constexpr auto kWords = std::to_array<std::uint32_t>({0,
                                                      1,
                                                      2,
                                                      8,
                                                      16,
                                                      0xFF,
                                                      0x7FFF,
                                                      0xFFFF,
                                                      0x1'0000,
                                                      0x40'0000,
                                                      0x7FFF'FFFF,
                                                      0x8000'0000,
                                                      0xFFFF'FFFF,
                                                      0x7F80'0000,
                                                      std::bit_cast<std::uint32_t>(1.0F),
                                                      std::bit_cast<std::uint32_t>(-1.0F),
                                                      std::bit_cast<std::uint32_t>(1e9F),
                                                      std::bit_cast<std::uint32_t>(-1e9F),
                                                      std::bit_cast<std::uint32_t>(1e-9F),
                                                      std::bit_cast<std::uint32_t>(1e-22F),
                                                      std::bit_cast<std::uint32_t>(3e38F)});

struct Piece {
  std::size_t start = 0;
  std::size_t size = 0;
};

bool in_number(char c) { return (c >= '0' && c <= '9') || c == '.' || c == '-'; }
bool in_name(char c) { return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || c == '_'; }
bool in_line(char c) { return c != '\n'; }
bool in_member(char c) { return std::string_view{",{}[]"}.find(c) == std::string_view::npos; }

// A run of such characters, at or after a random place.
Piece pick(std::string_view text, bool (*belongs)(char), Dice& dice) {
  std::size_t start = dice() % (text.size() + 1);
  while (start < text.size() && !belongs(text[start])) ++start;
  std::size_t end = start;
  while (start > 0 && belongs(text[start - 1])) --start;
  while (end < text.size() && belongs(text[end])) ++end;
  return {start, end - start};
}

void replace_number(std::string& text, Dice& dice) {
  const Piece number = pick(text, in_number, dice);
  text.replace(number.start, number.size, kNumbers[dice() % kNumbers.size()]);
}

void copy_over(std::string& text, bool (*belongs)(char), Dice& dice) {
  const Piece from = pick(text, belongs, dice);
  const Piece to = pick(text, belongs, dice);
  text.replace(to.start, to.size, text.substr(from.start, from.size));
}

void drop_or_repeat(std::string& text, bool (*belongs)(char), Dice& dice) {
  const Piece piece = pick(text, belongs, dice);
  const std::string with_separator = text.substr(piece.start, piece.size + 1);
  if (dice() % 3 != 0) text.erase(piece.start, with_separator.size());
  if (dice() % 2 != 0) text.insert(pick(text, belongs, dice).start, with_separator);
}

std::uint32_t word_at(std::string_view bytes, std::size_t at) {
  std::uint32_t word = 0;
  bytes.copy(reinterpret_cast<char*>(&word), sizeof word, at);
  return word;
}

}  // namespace

void mutate_text(std::string& text, Dice& dice) {
  const auto statement = text.starts_with('{') ? in_member : in_line;
  const auto roll = dice() % 8;
  if (roll < 4) return replace_number(text, dice);
  if (roll < 6) return copy_over(text, dice() % 3 == 0 ? in_number : in_name, dice);
  drop_or_repeat(text, statement, dice);
}

void mutate_glb(std::string& bytes, Dice& dice) {
  constexpr std::size_t kFileSizeAt = 8;
  constexpr std::size_t kJsonSizeAt = 12;
  constexpr std::size_t kJsonAt = 20;
  if (bytes.size() < kJsonAt || dice() % 3 == 0) return mutate_field(bytes, dice);
  const std::size_t old_size = word_at(bytes, kJsonSizeAt);
  std::string json = bytes.substr(kJsonAt, old_size);
  mutate_text(json, dice);
  json.resize((json.size() + 3) / 4 * 4, ' ');
  bytes.replace(kJsonAt, old_size, json);
  const auto set = [&](std::size_t at, std::uint32_t size) { std::memcpy(&bytes[at], &size, 4); };
  set(kJsonSizeAt, json.size());
  set(kFileSizeAt, bytes.size());
}

void mutate_binary_fbx(std::string& bytes, Dice& dice) {
  constexpr std::size_t kTaggedSize = 9;  // A type tag and 64 bits.
  if (bytes.size() < 2 * kTaggedSize) return;
  const std::size_t last = bytes.size() - kTaggedSize;
  const char tag = "LLDDIS"[dice() % 6];
  const auto any_tag = [&] { return std::min(bytes.find(tag, dice() % last), last); };
  const std::size_t at = dice() % 2 == 0 ? any_tag() : dice() % last;
  std::string value = bytes.substr(at + 1, kTaggedSize - 1);
  if (dice() % 3 == 0) {
    value = bytes.substr(any_tag() + 1, value.size());
  } else {
    mutate_field(value, dice);
  }
  bytes.replace(at + 1, value.size(), value);
}

void mutate_chunks(std::string& bytes, Dice& dice) {
  std::string value;
  std::size_t at = dice() % (bytes.size() + 1);
  const auto big_endian = [](std::uint64_t bits, int size) {
    std::string field;
    while (size-- > 0) field += static_cast<char>(bits >> (8 * size));
    return field;
  };
  const auto roll = dice() % 3;
  if (roll == 0) {
    value = big_endian(kWords[dice() % kWords.size()], 4);
  } else if (roll == 1) {
    const double number = std::strtod(kNumbers[dice() % kNumbers.size()].data(), nullptr);
    value = big_endian(std::bit_cast<std::uint64_t>(number), 8);
  } else {
    const Piece from = pick(bytes, in_name, dice);
    const Piece to = pick(bytes, in_name, dice);
    value = bytes.substr(from.start, std::min(from.size, to.size));
    at = to.start;
  }
  if (value.size() <= bytes.size() - at) bytes.replace(at, value.size(), value);
}

void mutate_field(std::string& bytes, Dice& dice) {
  const std::size_t size = std::array{1, 2, 4, 4}[dice() % 4];
  if (bytes.size() < size) return;
  const auto anywhere = [&] { return dice() % (bytes.size() / size) * size; };
  const std::size_t at = anywhere();
  const auto step = static_cast<std::uint32_t>(1U << dice() % 5);
  const std::array choices{kWords[dice() % kWords.size()], kWords[dice() % kWords.size()],
                           word_at(bytes, anywhere()), word_at(bytes, at) + step,
                           word_at(bytes, at) - step};
  char* field = &bytes[at];
  std::memcpy(field, &choices[dice() % choices.size()], size);
  if (dice() % 4 == 0) std::reverse(field, field + size);
}

std::size_t mutate(Mutation mutation, std::uint8_t* data, std::size_t size, std::size_t max_size,
                   unsigned seed) {
  Dice dice{seed};
  if (dice() % 4 == 0) return LLVMFuzzerMutate(data, size, max_size);
  std::string bytes{reinterpret_cast<const char*>(data), size};
  do {
    mutation(bytes, dice);
  } while (dice() % 3 == 0);
  return bytes.copy(reinterpret_cast<char*>(data), max_size);
}

}  // namespace tendon::test
