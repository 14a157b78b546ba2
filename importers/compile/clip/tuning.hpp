#pragma once

// The encoder's tuning values. They trade a clip's size against the time to compile it or to sample
// it. None can break the error bound, which is checked on the result. docs/encoder.md explains the
// stages, and shows what changing the main values costs.

#include <array>
#include <cstddef>

namespace tendon::importers::tuning {

// --- Sharing out the tolerance ---

/// For interpolating a continuous source. More needs fewer frames, but each then needs more bits.
inline constexpr double kMixingShare = 0.6;
/// The most that the runtime's float rounding may take. Beyond it, the tolerance is out of reach.
inline constexpr double kRoundingShare = 0.3;
/// The most that holding scalars still may take. The rest is kept for quantising those that move.
inline constexpr double kConstantsShare = 0.5;
/// How far holding one scalar still may move a point. It is halved until all of them together fit.
inline constexpr double kOneConstantShare = 0.4;

// --- Choosing frames ---

/// The worst moment between two frames is seldom one of those probed, so their error is raised.
inline constexpr double kProbeMargin = 1.1;
/// Asks for a few more pieces than an interval seems to need, which saves splitting them again.
inline constexpr double kSplitMargin = 1.03;
/// An interval that seems to need more pieces than this has a kink. Halving it finds the kink, and
/// spends no frames on the smooth parts.
inline constexpr double kMostPieces = 8;
/// A rotation's sign is flipped when its w falls below this. A flip costs bits, but the stored
/// projection grows without bound towards w = -1.
inline constexpr double kLowestW = -0.35;
/// In radians, a sixth of a degree: how far interpolating the scalars may take a joint from the
/// short arc. It takes a turn of about 20 degrees in one frame to reach that. Lower sends more of a
/// fast clip down the slower way.
inline constexpr double kMostStrayFromArc = 0.003;

// --- Letting children correct their parents ---

/// How much of its parent's error a joint cannot undo, by how many of its three turns are animated.
inline constexpr std::array kUncorrectedTurn{1.0, 0.7, 0.4, 0.02};
/// The same for a shift of the parent, which turning can hide only in part.
inline constexpr double kUncorrectedShift = 0.4;
/// Keeps a scalar that the others can nearly replace from being thrown far, which would cost bits.
inline constexpr double kDamping = 0.01;

// --- Calibrating the steps ---

/// Each round quantises a sample of the frames and adjusts the joints' weights. Six take half as
/// long again, and gain 0.2%.
inline constexpr int kCalibrationRounds = 2;
/// The size of that sample.
inline constexpr std::size_t kCalibrationFrames = 160;
/// A high power of a joint's errors stands in for their maximum, without its dependence on luck.
inline constexpr int kErrorPower = 10;
/// The share of the tolerance that this measure is steered to. The true maximum lies above it.
inline constexpr double kErrorAim = 0.66;
/// The power of a joint's excess error by which its weight grows. Error falls with the square root
/// of the weight, so 2 would be exact if joints were independent. The rounds after the first use
/// half, to settle.
inline constexpr double kCalibrationPace = 2;
/// The least and the most excess that one round acts on, so that one odd sample cannot throw it.
inline constexpr std::array kExcessLimits{0.3, 4.0};
/// Bounds on a weight, for a joint whose error does not answer to it.
inline constexpr std::array kWeightLimits{1e-3, 1e6};

// --- Choosing the segments' length ---

/// Short segments pay for more headers. Long ones fit their lines worse, and so need more bits.
inline constexpr std::array<std::size_t, 7> kSegmentLengths{6, 8, 10, 13, 16, 22, 32};
/// The length that calibration uses until it has chosen one: the middle of those above.
inline constexpr std::size_t kTrialSegmentLength = 12;
/// How many frames each length is tried on.
inline constexpr std::size_t kLengthTrialFrames = 256;
/// A time between two segments takes longer to sample. Each such interval counts as this many
/// frames' bytes, which makes them rarer.
inline constexpr double kSeamCost = 0.5;

// --- Quantising ---

/// Room on each side of a track's range, as a share of it: lines and corrections overshoot the
/// values. More makes the lines' ends coarser.
inline constexpr double kRangeMargin = 0.08;
/// Stored steps are about a fifth apart and are rounded up. Shrinking one first rounds it to the
/// nearest instead.
inline constexpr double kStepShrink = 0.92;
/// How far, in steps, a segment's extremes may be clipped. Rounding alone is 0.5, and a little more
/// often saves a bit.
inline constexpr double kClipping = 0.6;
/// Each segment's search for its boost starts this far above the last one's. Higher finds luckier
/// roundings, and takes more tries.
inline constexpr int kBoostOptimism = 3;
/// How far the search's start may fall from one segment to the next, so that one hard segment does
/// not hold back the easy ones after it. It is also the first segment's guess.
inline constexpr int kBoostDrift = 2;
/// A step four times the calibrated one. Segments that could go further have hardly any bits left.
inline constexpr int kCoarsestBoost = 32;
/// After each so many failed tries, the search takes longer strides.
inline constexpr int kTriesPerStride = 8;

}  // namespace tendon::importers::tuning
