// Turns a clip's bits into its animated scalars. Lanes are scalars, packed with no gaps, so what
// does not move costs nothing.
//
// A scalar's residual is a field of up to 24 bits. First the fields' places are worked out from
// their widths, a byte for each, so that one vector serves four times as many. Then a byte permute
// and a shift fetch each field.

#if defined(TENDON_UNPACK_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef TENDON_UNPACK_INL
#undef TENDON_UNPACK_INL
#else
#define TENDON_UNPACK_INL
#endif

#include <hwy/cache_control.h>

#include <optional>

#include "kernels/simd-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace tendon::kernels::HWY_NAMESPACE {

/// A large skeleton is unpacked this many blocks at a time, so that its scalars fit on the stack.
constexpr std::size_t kBatchBlocks = 8;
/// The most scalars of a batch, with room for whole vectors at both ends.
constexpr std::size_t kBatchScalars = (kBatchBlocks * format::kScalarRows + 8) * kLanes;

using ByteTag = hn::Repartition<std::uint8_t, FloatTag>;
constexpr ByteTag kBytes;

// --- Where the fields are ---

/// A *window* is the bytes among which one permute can choose: those of a quad, or with AVX-512's
/// VBMI those of a whole vector. A quad's four fields always fit in 16 bytes.
constexpr bool kWindowIsVector = HWY_TARGET == HWY_AVX3_DL;

/// The places of a batch's fields within a frame.
struct Fields {
  alignas(64) std::array<std::uint8_t, kBatchScalars> widths;
  alignas(64) std::array<std::uint8_t, kBatchScalars> bytes;           // From the window's start.
  alignas(64) std::array<std::uint8_t, kBatchScalars> shifts;          // Within that byte.
  alignas(64) std::array<std::uint32_t, kBatchScalars / 4> quad_bits;  // From the frame's start.
};

/// Each lane holds four widths, a byte each.
HWY_INLINE Words load_widths(const std::uint8_t* codes) {
  const hn::Repartition<std::uint16_t, FloatTag> pairs;
  const auto both = hn::PromoteTo(pairs, hn::LoadU(hn::Half<ByteTag>{}, codes));
  const auto apart = hn::And(hn::Or(both, hn::ShiftLeft<4>(both)), hn::Set(pairs, 0x0F0F));
  return look_up_bytes(hn::LoadDup128(kBytes, format::kWidths.data()), hn::BitCast(kWords, apart));
}

/// Adds to each byte those before it in its lane.
HWY_INLINE Words prefix_sum_of_bytes(Words bytes) {
  bytes += hn::ShiftLeft<8>(bytes);
  return bytes + hn::ShiftLeft<16>(bytes);
}

template <int Run>
constexpr std::int32_t end_of_lower_run(int lane) {
  return (lane & Run) != 0 ? lane / Run * Run - 1 : 0;
}
template <int Run>
constexpr std::int32_t in_upper_run(int lane) {
  return (lane & Run) != 0 ? -1 : 0;
}

/// Turns prefix sums over runs of `Run` lanes into prefix sums over runs twice as long.
template <int Run>
HWY_INLINE Words join_runs(Words sums) {
  if constexpr (Run >= kWidth) return sums;
  const auto from = hn::IndicesFromVec(kWords, pattern<end_of_lower_run<Run>>());
  return sums + hn::And(hn::BitCast(kWords, pattern<in_upper_run<Run>>()),
                        hn::TableLookupLanes(sums, from));
}

HWY_INLINE Words prefix_sum(Words values) {
  values += hn::ShiftLeftLanes<1>(kWords, values);
  values += hn::ShiftLeftLanes<2>(kWords, values);
  return join_runs<8>(join_runs<4>(values));
}

HWY_INLINE Words last_lane_everywhere(Words values) {
  if constexpr (kWidth == 4) return hn::Broadcast<3>(values);
  return hn::TableLookupLanes(values, hn::IndicesFromVec(kWords, hn::Set(kInts, kWidth - 1)));
}

constexpr std::int32_t lowest_byte_of_lane(int lane) { return lane % 4 * 4 * 0x0101'0101; }

HWY_INLINE Words lowest_byte_everywhere(Words values) {
  return look_up_bytes(values, hn::BitCast(kWords, pattern<lowest_byte_of_lane>()));
}

/// Places `count` fields and the one after, of which the first starts at `bit`.
HWY_INLINE void place_fields(const std::uint8_t* codes, std::size_t count, std::uint32_t bit,
                             Fields& fields) {
  const Words sevens = hn::Set(kWords, 0x0707'0707);
  Words before = hn::Set(kWords, bit);
  for (std::size_t first = 0; first <= count; first += 4 * kWidth) {
    const Words widths = load_widths(codes + first / 2);
    const Words ends = prefix_sum_of_bytes(widths);
    const Words sizes = hn::ShiftRight<24>(ends);
    const Words quad_ends = prefix_sum(sizes);
    const Words quad_bits = quad_ends - sizes + before;
    before += last_lane_everywhere(quad_ends);

    const Words starts = ends - widths + hn::And(lowest_byte_everywhere(quad_bits), sevens);
    Words bytes = hn::ShiftRight<3>(hn::AndNot(sevens, starts));
    if constexpr (kWindowIsVector) {
      const Words quad_bytes = hn::ShiftRight<3>(quad_bits);
      bytes += lowest_byte_everywhere(quad_bytes - hn::Broadcast<0>(quad_bytes));
    }
    hn::Store(hn::BitCast(kBytes, widths), kBytes, &fields.widths[first]);
    hn::Store(hn::BitCast(kBytes, bytes), kBytes, &fields.bytes[first]);
    hn::Store(hn::BitCast(kBytes, hn::And(starts, sevens)), kBytes, &fields.shifts[first]);
    hn::Store(quad_bits, kWords, &fields.quad_bits[first / 4]);
  }
}

/// The bits that the first `count` fields take, where that is a multiple of four.
HWY_NOINLINE inline std::uint32_t bits_of_fields(const std::uint8_t* codes, std::size_t count) {
  Words sum = hn::Zero(kWords);
  for (std::size_t first = 0; first < count; first += 4 * kWidth) {
    const Words sizes = hn::ShiftRight<24>(prefix_sum_of_bytes(load_widths(codes + first / 2)));
    sum += hn::IfThenElseZero(hn::FirstN(kWords, std::min((count - first) / 4, kWidth)), sizes);
  }
  return hn::GetLane(hn::SumOfLanes(kWords, sum));
}

// --- Fetching them ---

constexpr std::int32_t byte_of_lane(int lane) { return lane * 0x0101'0101; }

/// Each lane has one of these bytes, four times over.
HWY_INLINE Ints repeat_bytes(const std::uint8_t* bytes) {
  return look_up_bytes(hn::LoadDup128(kBytes, bytes), pattern<byte_of_lane>());
}

/// Cuts each lane's field out of the four bytes that hold it.
#if HWY_TARGET == HWY_SSE4 || HWY_TARGET == HWY_WASM

// These cannot shift each lane by its own count. So a product moves every field up to bit 7, and
// the masks are looked up a byte at a time.
class FieldCutter {
 public:
  HWY_INLINE FieldCutter(const std::uint8_t* shifts, const std::uint8_t* widths) {
    using Table = std::array<std::uint8_t, 16>;
    alignas(16) static constexpr Table kFactors{128, 64, 32, 16, 8, 4, 2, 1, 0};
    alignas(16) static constexpr Table kMasks{0, 1, 3, 7, 15, 31, 63, 127, 255};
    const Ints upper_bytes_to_zero = hn::Set(kInts, 0x0808'0800);
    factors_ = look_up_bytes(hn::Load(kBytes, kFactors.data()),
                             hn::Or(load_widened(shifts), upper_bytes_to_zero));
    const auto bits_from_byte = hn::SaturatedSub(hn::BitCast(kBytes, repeat_bytes(widths)),
                                                 hn::BitCast(kBytes, hn::Set(kInts, 0x1810'0800)));
    masks_ = look_up_bytes(hn::Load(kBytes, kMasks.data()),
                           hn::BitCast(kInts, hn::Min(bits_from_byte, hn::Set(kBytes, 8))));
  }

  [[nodiscard]] HWY_INLINE Ints cut(Ints bytes) const {
    return hn::And(hn::ShiftRight<7>(bytes * factors_), masks_);
  }

 private:
  Ints factors_;
  Ints masks_;
};

#else

class FieldCutter {
 public:
  HWY_INLINE FieldCutter(const std::uint8_t* shifts, const std::uint8_t* widths)
      : shifts_{hn::BitCast(kWords, load_widened(shifts))},
        beyond_{hn::Set(kWords, ~0U) << hn::BitCast(kWords, load_widened(widths))} {}

  [[nodiscard]] HWY_INLINE Ints cut(Ints bytes) const {
    return hn::BitCast(kInts, hn::AndNot(beyond_, hn::BitCast(kWords, bytes) >> shifts_));
  }

 private:
  Words shifts_;
  Words beyond_;  // The bits above each field.
};

#endif

/// One vector of fields, to be read from any frame of their segment.
class FieldReader {
 public:
  HWY_INLINE FieldReader(const Fields& fields, std::size_t first)
      : quad_bits_{&fields.quad_bits[first / 4]},
        bytes_{repeat_bytes(&fields.bytes[first]) + hn::Set(kInts, 0x0302'0100)},
        cutter_{&fields.shifts[first], &fields.widths[first]} {}

  [[nodiscard]] HWY_INLINE Ints read(const std::uint8_t* frame) const {
    return cutter_.cut(fetch(frame));
  }

 private:
  [[nodiscard]] HWY_INLINE Ints fetch(const std::uint8_t* frame) const {
#if HWY_TARGET == HWY_AVX3_DL
    return {_mm512_permutexvar_epi8(bytes_.raw, hn::LoadU(kBytes, frame + *quad_bits_ / 8).raw)};
#else
    const auto window = [&](std::size_t quad) { return frame + quad_bits_[quad] / 8; };
    return look_up_bytes(load_quads(kBytes, window), bytes_);
#endif
  }

  const std::uint32_t* quad_bits_;
  Ints bytes_;  // For each lane, the four bytes that hold its field.
  FieldCutter cutter_;
};

// --- From fields to scalars ---

template <int FromBit>
HWY_INLINE Floats tiny_at(Ints ranges, Ints bias) {
  using format::kTinyShift;
  const Ints bits =
      hn::And(hn::ShiftLeft<kTinyShift - FromBit>(ranges), hn::Set(kInts, 0xFF << kTinyShift));
  return hn::BitCast(kFloats, bits + bias);
}

/// For each length of segment, since a division would be the slowest step of finding a frame.
struct Reciprocals {
  std::uint32_t per_segment;  // In units of 2^-32.
  float per_frame;
};
constexpr auto kReciprocals = [] {
  std::array<Reciprocals, format::kLongestSegment + 1> table{};
  for (std::uint32_t length = 2; length < table.size(); ++length) {
    table[length] = {~0U / length + 1, 1 / static_cast<float>(length - 1)};
  }
  return table;
}();

/// What `Cursor::unpack` writes.
enum class Unpacking {
  kFrame,  ///< The cursor's frame.
  kPair,   ///< That, and the next frame's scalars `kBatchScalars` further on.
  kMix,    ///< The two, interpolated.
};

/// Where one frame of a clip is.
class Cursor {
 public:
  HWY_INLINE Cursor(const format::Clip& clip, std::uint32_t frame)
      : ranges_{reinterpret_cast<const std::int32_t*>(clip.ranges.begin())},
        count_{clip.ranges.count} {
    const auto [per_segment, per_frame] = kReciprocals[clip.frames_per_segment];
    const std::uint32_t index = std::uint64_t{frame} * per_segment >> 32;
    const format::Segment& segment = clip.segments[index];
    frame_ = frame - index * clip.frames_per_segment;
    ends_segment_ = frame_ + 1 == clip.frames_per_segment;
    per_frame_ = per_frame;
    boost_ = segment.boost();
    frame_bytes_ = segment.frame_bytes();
    header_ = &clip.stream[segment.offset];
    residuals_ = header_ + format::segment_header_bytes(count_) + frame_ * frame_bytes_;
    // Out of cache, these would otherwise be waited for one after another.
    for (const std::uint8_t* next :
         {header_, header_ + count_, residuals_, residuals_ + frame_bytes_ + 32})
      hwy::Prefetch(next);
  }

  /// If so, only `Unpacking::kFrame` can be had.
  [[nodiscard]] bool ends_segment() const { return ends_segment_; }

  /// Writes scalars [begin, end), where `begin` is a multiple of four. `bit` is where the first
  /// of their fields starts, if that is known, and is moved on to the quad that holds `end`.
  template <Unpacking What>
  HWY_INLINE void unpack(std::size_t begin, std::size_t end, std::optional<std::uint32_t>& bit,
                         float amount, float* HWY_RESTRICT out) const {
    Fields fields;
    const std::size_t count = end - begin;
    if (!bit) bit = begin == 0 ? 0 : bits_of_fields(codes(), begin);
    place_fields(codes() + begin / 2, count, *bit, fields);
    bit = fields.quad_bits[count / 4];

    const float frame = static_cast<float>(frame_) + (What == Unpacking::kMix ? amount : 0);
    const Floats along = splat(frame * per_frame_);
    const Floats next_along = splat((frame + 1) * per_frame_);
    const Ints fine_bias = hn::Set(kInts, format::tiny_bias(boost_));
    const std::uint8_t* starts = header_ + begin;
    const std::uint8_t* ends = starts + count_;
    const std::uint8_t* residuals = residuals_;
    const std::uint8_t* next_residuals = residuals_ + frame_bytes_;
    const std::int32_t* all_ranges = ranges_ + begin;
    for (std::size_t first = 0; first < count; first += kWidth) {
      const Ints ranges = hn::LoadU(kInts, all_ranges + first);
      const Floats fine = tiny_at<0>(ranges, fine_bias);
      const Floats coarse = tiny_at<8>(ranges, hn::Set(kInts, format::tiny_bias(0)));
      const Ints line_start = load_widened(starts + first);
      const Floats start = to_floats(hn::ShiftRight<16>(ranges) + line_start);
      const Floats rise = to_floats(load_widened(ends + first) - line_start);
      const auto value = [&](Floats at, Floats residual) TENDON_LAMBDA {
        return mul_add(residual, fine, mul_add(rise, at, start) * coarse);
      };

      FieldReader reader{fields, first};
      Floats residual = to_floats(reader.read(residuals));
      if constexpr (What != Unpacking::kFrame) {
        const Floats next = to_floats(reader.read(next_residuals));
        if (What == Unpacking::kPair) store(value(next_along, next), out + kBatchScalars + first);
        if (What == Unpacking::kMix) residual = mul_add(next - residual, splat(amount), residual);
      }
      store(value(along, residual), out + first);
    }
  }

  /// One scalar as `unpack` gives it, in every lane. `What` is not `kPair`.
  template <Unpacking What>
  [[nodiscard]] HWY_INLINE Floats scalar(std::size_t index, std::uint32_t bit, float amount) const {
    const std::uint32_t mask = (1U << format::width_of(codes(), index)) - 1;
    const auto field = [&](const std::uint8_t* frame) TENDON_LAMBDA {
      std::uint32_t word = 0;
      std::memcpy(&word, frame + bit / 8, sizeof word);
      return to_floats(hn::Set(kInts, static_cast<std::int32_t>(word >> bit % 8 & mask)));
    };
    Floats residual = field(residuals_);
    if (What == Unpacking::kMix)
      residual = mul_add(field(residuals_ + frame_bytes_) - residual, splat(amount), residual);
    const Ints ranges = hn::Set(kInts, ranges_[index]);
    const Floats start = to_floats(hn::Set(kInts, (ranges_[index] >> 16) + header_[index]));
    const Floats rise = to_floats(hn::Set(kInts, header_[count_ + index] - header_[index]));
    const Floats along =
        splat((static_cast<float>(frame_) + (What == Unpacking::kMix ? amount : 0)) * per_frame_);
    return mul_add(
        residual, tiny_at<0>(ranges, hn::Set(kInts, format::tiny_bias(boost_))),
        mul_add(rise, along, start) * tiny_at<8>(ranges, hn::Set(kInts, format::tiny_bias(0))));
  }

  /// Where a scalar's field starts in each frame.
  [[nodiscard]] HWY_INLINE std::uint32_t bit_of(std::size_t index) const {
    std::uint32_t bit = bits_of_fields(codes(), index / 4 * 4);
    for (std::size_t before = index / 4 * 4; before < index; ++before)
      bit += format::width_of(codes(), before);
    return bit;
  }

 private:
  [[nodiscard]] const std::uint8_t* codes() const { return header_ + 2 * count_; }

  const std::int32_t* ranges_;
  std::size_t count_;  // Of the clip's animated scalars.
  const std::uint8_t* header_;
  const std::uint8_t* residuals_;
  std::size_t frame_bytes_;
  std::uint32_t frame_;
  float per_frame_;
  int boost_;
  bool ends_segment_;
};

}  // namespace tendon::kernels::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
