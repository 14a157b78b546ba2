#pragma once

#include "tendon/importers/scene.hpp"

namespace tendon::importers {

/// Writes every joint of one frame.
using FrameDecoder = std::function<void(std::size_t frame, std::span<Trs> pose)>;

/// `sampled_motion` for frames that stay in their file's own, smaller form until they are needed.
Motion decoded_motion(double frames_per_second, std::size_t frame_count, std::size_t joint_count,
                      FrameDecoder decode);

}  // namespace tendon::importers
