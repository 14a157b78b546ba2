#include "body/names.hpp"

#include <algorithm>
#include <array>

namespace tendon::retarget {
namespace {

// Not those of <cctype>, which depend on the locale. Bytes beyond ASCII count as small letters.
bool is_digit(char c) { return c >= '0' && c <= '9'; }
bool is_capital(char c) { return c >= 'A' && c <= 'Z'; }
bool is_small(char c) { return (c >= 'a' && c <= 'z') || static_cast<unsigned char>(c) > 127; }

std::size_t run_end(std::string_view text, std::size_t start, bool (*belongs)(char)) {
  while (start < text.size() && belongs(text[start])) ++start;
  return start;
}

std::size_t word_length(std::string_view text) {
  if (const std::size_t digits = run_end(text, 0, is_digit); digits > 0) return digits;
  const std::size_t capitals = run_end(text, 0, is_capital);
  const std::size_t letters = run_end(text, capitals, is_small);
  return capitals > 1 && letters > capitals ? capitals - 1 : letters;
}

// Each is next to its opposite, and the left comes first.
constexpr std::array<std::string_view, 10> kSideWords{"l",     "r",    "L",     "R",    "left",
                                                      "right", "Left", "Right", "LEFT", "RIGHT"};

std::size_t side_word_index(std::string_view word) {
  return std::ranges::find(kSideWords, word) - kSideWords.begin();
}

}  // namespace

std::string_view take_word(std::string_view& name) {
  while (!name.empty() && word_length(name) == 0) name.remove_prefix(1);
  const std::string_view word = name.substr(0, word_length(name));
  name.remove_prefix(word.size());
  return word;
}

Side side_of_word(std::string_view word) {
  const std::size_t index = side_word_index(word);
  return index < kSideWords.size() ? static_cast<Side>(index % 2) : kMiddle;
}

Side side_of_name(std::string_view name) {
  Side side = kMiddle;
  while (side == kMiddle && !name.empty()) side = side_of_word(take_word(name));
  return side;
}

std::pmr::string mirrored_name(std::string_view name, Memory memory) {
  std::pmr::string result{memory};
  while (!name.empty()) {
    const char* start = name.data();
    const std::string_view word = take_word(name);
    const std::size_t index = side_word_index(word);
    result.append(start, word.data() - start);
    result.append(index < kSideWords.size() ? kSideWords[index ^ 1] : word);
  }
  return result;
}

std::pmr::string opposite_name(std::string_view name, Memory memory) {
  if (side_of_name(name) != kMiddle) return mirrored_name(name, memory);
  const std::size_t start = name.size() - unqualified(name).size();
  std::pmr::string key = lowered(name, memory);
  for (const std::string_view side : {"left", "right", "l", "r"}) {
    if (std::string_view{key}.substr(start).starts_with(side))
      return key.replace(start, side.size(), mirrored_name(side, memory));
  }
  return key;
}

}  // namespace tendon::retarget
