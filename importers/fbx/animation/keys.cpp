#include "fbx/animation/keys.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <bit>
#include <cmath>
#include <span>

#include "fbx/tree/arrays.hpp"
#include "fbx/tree/values.hpp"

namespace tendon::importers::fbx {
namespace {

enum KeyFlag : std::uint32_t {
  kConstantKey = 0x2,
  kCubicKey = 0x8,
  kHoldsNext = 0x100,  // On a constant key.
  kTcbKey = 0x200,
  kUserKey = 0x400,
  kClamped = 0x1000,
  kTimeIndependent = 0x2000,
  kProgressive = 0x4000,
  kRightWeighted = 0x1000000,
  kNextLeftWeighted = 0x2000000,
};

constexpr std::size_t kDataPerStyle = 4;

// A handle that reached past the other key would turn time back.
double usable_weight(double weight) { return std::clamp(weight, 0.0, 1.0); }

double unpack_weight(std::uint32_t half) { return usable_weight((half & 0xFFFFU) / 10'000.0); }

KeyStyle unpack_style(std::uint32_t flags, std::span<const std::uint32_t> data) {
  const auto has = [&](KeyFlag flag) { return (flags & flag) != 0; };
  const auto number = [&](std::size_t index) { return double{std::bit_cast<float>(data[index])}; };
  if (has(kConstantKey)) return {has(kHoldsNext) ? Interpolation::kHoldNext : Interpolation::kHold};
  if (!has(kCubicKey)) return {Interpolation::kLinear};
  if (has(kTcbKey)) {
    return {.interpolation = Interpolation::kCubic,
            .tangents = Tangents::kTcb,
            .tcb = {number(0), number(1), number(2)}};
  }
  return {
      .interpolation = Interpolation::kCubic,
      .tangents = has(kUserKey) ? Tangents::kStored : Tangents::kAutomatic,
      .clamps = has(kClamped),
      .ignores_time = has(kTimeIndependent),
      .is_progressive = has(kProgressive),
      .right = number(0),
      .next_left = number(1),
      .right_weight = has(kRightWeighted) ? unpack_weight(data[2]) : kPlainWeight,
      .next_left_weight = has(kNextLeftWeighted) ? unpack_weight(data[2] >> 16U) : kPlainWeight};
}

// The styles are run-length coded: each is used by as many keys as its count says.
void read_styles(const Tree& tree, const Record& curve, StoredKeys& keys) {
  const std::vector<std::int64_t> flags = read_integers(tree, curve["KeyAttrFlags"]);
  const std::vector<std::int64_t> counts = read_integers(tree, curve["KeyAttrRefCount"]);
  const std::vector<std::uint32_t> data =
      read_float_bits(tree, curve["KeyAttrDataFloat"], kDataPerStyle);
  if (counts.size() != flags.size() || data.size() != flags.size() * kDataPerStyle) {
    tree.fail(curve.name,
              "the curve's KeyAttrFlags, KeyAttrDataFloat and KeyAttrRefCount differ in length");
  }
  keys.styles.reserve(flags.size());
  for (std::size_t i = 0; i < flags.size(); ++i) {
    const auto keys_left = std::ssize(keys.ticks) - std::ssize(keys.style_of_key);
    keys.style_of_key.insert(
        keys.style_of_key.end(),
        static_cast<std::size_t>(std::clamp<std::int64_t>(counts[i], 0, keys_left)),
        static_cast<std::uint32_t>(i));
    keys.styles.push_back(unpack_style(static_cast<std::uint32_t>(flags[i]),
                                       std::span{data}.subspan(i * kDataPerStyle)));
  }
  // Exporters that do not use Autodesk's library may write no style, or one with a count of 1.
  if (keys.styles.empty()) keys.styles.emplace_back();
  if (keys.styles.size() == 1) keys.style_of_key.resize(keys.ticks.size(), 0);
  if (keys.style_of_key.size() < keys.ticks.size()) {
    tree.fail(curve.name,
              fmt::format("the curve has {} keys, but its KeyAttrRefCount covers only {}",
                          keys.ticks.size(), keys.style_of_key.size()));
  }
}

// Before KeyVer 4005 a key may have no weights, so a group is read only if a letter starts one.
void read_weight_group(Values& in, KeyStyle& style) {
  if (!in.at_letter()) return;
  const char kind = in.letter();
  if (kind == 'a' || kind == 'r') style.right_weight = usable_weight(in.real());
  if (kind == 'a' || kind == 'l') style.next_left_weight = usable_weight(in.real());
  if (std::string_view{"ncarl"}.find(kind) == std::string_view::npos) {
    in.fail(fmt::format("'{}' is not a kind of tangent weights", kind));
  }
}

KeyStyle read_legacy_cubic(Values& in) {
  KeyStyle style{.interpolation = Interpolation::kCubic,
                 .tangents = Tangents::kAutomatic,
                 .ignores_time = true,
                 .is_progressive = true};
  const char mode = in.letter();
  if (mode == 's' || mode == 'b') {
    style.tangents = Tangents::kStored;
    style.right = in.real();
    style.next_left = in.real();
  } else if (mode == 't') {
    style.tangents = Tangents::kTcb;
    style.tcb = in.triple();
  } else if (mode == 'p' || mode == 'q') {
    in.real();
    in.real();
    read_weight_group(in, style);
  } else if (mode == 'd') {
    in.real();
  } else if (mode != 'a') {
    in.fail(fmt::format("'{}' is not a kind of tangent", mode));
  }
  read_weight_group(in, style);
  return style;
}

KeyStyle read_legacy_style(Values& in) {
  const char kind = in.letter();
  if (kind == 'U') return read_legacy_cubic(in);
  if (kind == 'L') return {Interpolation::kLinear};
  if (kind != 'C') in.fail(fmt::format("'{}' is not a kind of key; expected C, L or U", kind));
  const bool holds_next = in.at_letter() && in.letter() == 'n';
  return {holds_next ? Interpolation::kHoldNext : Interpolation::kHold};
}

// An exporter that thins a still channel to its first and last frames may go on counting them all.
// Any other difference from the count could be keys that were lost.
bool is_thinned_from(std::int64_t declared, const StoredKeys& keys, const Clock& clock) {
  return keys.ticks.size() == 2 && keys.values[0] == keys.values[1] &&
         clock.frame(keys.ticks[1]) - clock.frame(keys.ticks[0]) + 1 ==
             static_cast<double>(declared);
}

// One mixed list of times, values, letters and what the letters call for.
StoredKeys read_legacy_keys(const Tree& tree, const Record& channel, const Clock& clock) {
  StoredKeys keys;
  for (Values in{tree, channel["Key"]}; !in.empty();) {
    keys.ticks.push_back(in.integer());
    keys.values.push_back(in.real());
    keys.style_of_key.push_back(static_cast<std::uint32_t>(keys.styles.size()));
    keys.styles.push_back(read_legacy_style(in));
  }
  const std::optional<std::int64_t> declared = integer_of(tree, channel["KeyCount"]);
  if (declared && *declared != std::ssize(keys.ticks) && !is_thinned_from(*declared, keys, clock)) {
    tree.fail(channel.name,
              fmt::format("the channel declares {} keys but has {}", *declared, keys.ticks.size()));
  }
  return keys;
}

}  // namespace

StoredKeys read_keys(const Tree& tree, const Record& record, const Clock& clock) {
  if (record.name == "Channel") return read_legacy_keys(tree, record, clock);
  StoredKeys keys{read_integers(tree, record["KeyTime"]),
                  read_reals(tree, record["KeyValueFloat"])};
  if (keys.ticks.size() != keys.values.size()) {
    tree.fail(record.name, fmt::format("the curve has {} times but {} values", keys.ticks.size(),
                                       keys.values.size()));
  }
  read_styles(tree, record, keys);
  return keys;
}

}  // namespace tendon::importers::fbx
