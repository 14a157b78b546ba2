#pragma once

// Writes the bytes of small Maya binary scenes.

#include <bit>
#include <cstdint>
#include <initializer_list>
#include <string>
#include <string_view>

namespace tendon::test::mb {

inline std::string big_endian(std::uint64_t value, std::size_t size) {
  std::string bytes;
  while (size-- > 0) bytes += static_cast<char>(value >> (8 * size));
  return bytes;
}

inline std::string words(std::initializer_list<std::int64_t> values) {
  std::string bytes;
  for (const std::int64_t value : values) bytes += big_endian(value, 4);
  return bytes;
}

inline std::string doubles(std::initializer_list<double> values) {
  std::string bytes;
  for (const double value : values) bytes += big_endian(std::bit_cast<std::uint64_t>(value), 8);
  return bytes;
}

inline std::string floats(std::initializer_list<float> values) {
  std::string bytes;
  for (const float value : values) bytes += big_endian(std::bit_cast<std::uint32_t>(value), 4);
  return bytes;
}

inline std::string strings(std::initializer_list<std::string_view> texts) {
  std::string bytes;
  for (const std::string_view text : texts) bytes.append(text).push_back('\0');
  return bytes;
}

/// Numbers of 4 bytes each, after their count.
inline std::string counted(const std::string& numbers) {
  return big_endian(numbers.size() / 4, 4) + numbers;
}

/// The three layouts that Maya has had.
struct Version {
  int year = 2020;

  [[nodiscard]] std::size_t width() const { return year < 2014 ? 4 : 8; }

  [[nodiscard]] std::string header_of(std::string_view tag, std::size_t size) const {
    return std::string{tag} + (width() == 8 ? "junk" : "") + big_endian(size, width());
  }

  [[nodiscard]] std::string chunk(std::string_view tag, const std::string& data) const {
    const std::size_t padding = (width() - data.size() % width()) % width();
    return header_of(tag, data.size()) + data + std::string(padding, '\0');
  }

  [[nodiscard]] std::string group(std::string_view kind, const std::string& chunks,
                                  std::string tag = "FOR") const {
    tag += std::to_string(width());
    return header_of(tag, 4 + chunks.size()) + std::string{kind} + chunks;
  }

  [[nodiscard]] std::string time(double seconds) const {
    const auto ticks = static_cast<std::int64_t>(seconds * (year < 2018 ? 6000 : 141'120'000));
    return big_endian(ticks, year < 2018 ? 4 : 8);
  }

  [[nodiscard]] std::string set(std::string_view tag, std::string_view plug,
                                const std::string& values) const {
    return chunk(tag, strings({plug}) + '\x20' + values);
  }

  [[nodiscard]] std::string node(std::string_view id, std::string_view name,
                                 std::string_view parent = {},
                                 const std::string& attributes = {}) const {
    const bool has_uuid = year >= 2016;
    const std::string created = (has_uuid && parent.empty() ? '\x80' : '\0') + strings({name}) +
                                (parent.empty() ? "" : strings({parent})) +
                                (has_uuid ? "sixteen odd byte" : "");
    return group(id, chunk("CREA", created) + attributes);
  }

  /// A curve that goes in a straight line from `first` at time 0 to `last` after a second.
  [[nodiscard]] std::string ramp(std::string_view id, std::string_view name, double first,
                                 double last) const {
    return node(
        id, name, {},
        set("DBLE", "tan", doubles({2})) +
            set("CMPD", "ktv[0:1]", time(0) + doubles({first}) + time(1) + doubles({last})));
  }

  [[nodiscard]] std::string link(std::string_view from, std::string_view to, char flags = 0) const {
    return group("CONS", group("CONN", chunk("CWFL", flags + strings({from, to}))), "LIS");
  }

  [[nodiscard]] std::string reference(std::string_view space, std::string_view path,
                                      bool unloaded = false) const {
    const auto fields = [&](bool deferred) {
      return strings({path, space}) + '\1' + static_cast<char>(deferred) +
             strings({std::string{space} + "RN", "", "", "", "v=0;"});
    };
    return group("FRDI", chunk("FRDI", words({1}) + fields(unloaded))) +
           group("FREF", chunk("FREF", fields(true)));
  }

  /// The user's units are metres, degrees and 30 frames a second.
  [[nodiscard]] std::string scene(const std::string& groups, std::string header = {}) const {
    header += chunk("VERS", std::to_string(year)) + chunk("LUNI", "m") + chunk("TUNI", "ntsc") +
              chunk("AUNI", "deg") + (year < 2018 ? "" : chunk("TDUR", "141120000"));
    return group("Maya", group("HEAD", header) + groups + group("HEAD", chunk("OBJN", "1")));
  }
};

}  // namespace tendon::test::mb
