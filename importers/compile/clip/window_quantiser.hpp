#pragma once

#include "compile/clip/corrections.hpp"
#include "compile/clip/quantise.hpp"

namespace tendon::importers {

/// Quantises windows, a joint at a time. It holds the result of the last.
class WindowQuantiser {
 public:
  explicit WindowQuantiser(const Tracks& tracks);

  /// Quantises every joint, whatever its error.
  void quantise_all(const Window& window, std::span<const format::Range> ranges,
                    std::size_t length);
  /// False, with only a part of the result, as soon as a joint's error is beyond a frame's limit.
  bool try_boost(const Window& window, std::span<const format::Range> ranges, std::size_t length,
                 int boost);

  [[nodiscard]] const Line& line(std::size_t track) const { return lines_[track]; }
  /// By joint and then frame.
  [[nodiscard]] std::span<const double> squared_errors() const { return squared_errors_; }

 private:
  struct Task {
    const Window& window;
    std::span<const format::Range> ranges;
    std::size_t length;
    int boost;
  };

  void make_room(const Window& window);
  /// Returns whether the joint is within the limits. Its parent must have been placed.
  bool place(const Task& task, std::size_t joint);
  void quantise_tracks(const Task& task, std::size_t joint, std::span<Scalars> chosen);
  void move_to_front(std::size_t joint);

  const Tracks& tracks_;
  std::vector<std::size_t> order_;  // Of the joints, with each after its parent.
  std::vector<Affine> decoded_;     // Model matrices, by joint and then frame.
  std::vector<Line> lines_;
  std::vector<double> squared_errors_;
};

}  // namespace tendon::importers
