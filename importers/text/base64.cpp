#include "text/base64.hpp"

#include <array>
#include <cstdint>

namespace tendon::importers {

std::optional<std::string> decode_base64(std::string_view text) {
  constexpr std::uint8_t kNotADigit = 0xFF;
  static constexpr std::array<std::uint8_t, 256> kDigits = [] {
    constexpr std::string_view kAlphabet =
        "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
    std::array<std::uint8_t, 256> digits{};
    digits.fill(std::uint8_t{kNotADigit});
    for (std::size_t i = 0; i < kAlphabet.size(); ++i) {
      digits[static_cast<unsigned char>(kAlphabet[i])] = static_cast<std::uint8_t>(i);
    }
    return digits;
  }();

  while (text.ends_with('=')) text.remove_suffix(1);
  std::string bytes;
  bytes.reserve(text.size() / 4 * 3 + 2);
  std::uint32_t pending = 0;
  unsigned pending_bits = 0;
  for (const unsigned char letter : text) {
    if (kDigits[letter] == kNotADigit) return std::nullopt;
    pending = pending << 6U | kDigits[letter];
    pending_bits += 6;
    if (pending_bits < 8) continue;
    pending_bits -= 8;
    bytes.push_back(static_cast<char>(pending >> pending_bits));
  }
  return bytes;
}

}  // namespace tendon::importers
