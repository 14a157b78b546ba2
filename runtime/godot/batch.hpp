#pragma once

// One frame of many nodes, cut into jobs for Godot's worker threads.
//
// Godot's scene may be touched only by the main thread. So the frame stops after the characters
// have moved if any node has a body to drive, and again once their feet are placed if any casts
// rays. With neither, the threads are started once.

#include "character_node.hpp"

namespace tendon::godot {

class Batch {
 public:
  Batch(std::vector<std::shared_ptr<CharacterNode>> nodes, float seconds)
      : nodes_{std::move(nodes)}, seconds_{seconds} {}

  void run();
  /// Handlers may do anything, such as free a node or give it another asset.
  void emit_signals() const;

 private:
  enum Phase : std::uint8_t { kMove, kPose, kFinish };
  struct Member {
    CharacterNode* node;
    std::size_t index;
    [[nodiscard]] SceneCharacter& character() const { return node->characters()[index]; }
  };
  /// Characters of one blob and one speed. Those of a crowd have a job to themselves.
  struct Job {
    std::shared_ptr<Blob> blob;
    float seconds;
    std::vector<Member> members{};
    std::vector<Happening> happenings{};
    std::vector<Member> happened_to{};

    void run(Phase first, Phase last, Workspace& workspace);
    void move(Workspace& workspace);
    /// Returns the stage that comes next, which is sampling if only Animators are playing.
    FrameStage sample_played_clips(Workspace& workspace) const;
    /// For all, or only for those whose Animator has a share of the pose.
    void animate(Frame frame, Workspace& workspace, bool is_for_animators = false) const;
  };

  std::vector<std::shared_ptr<CharacterNode>> nodes_;
  float seconds_;
  std::vector<Job> jobs_;

  void make_jobs();
  void run_jobs(Phase first, Phase last);

  template <class Step>
  void for_each_node(const Step& step) const;
};

}  // namespace tendon::godot
