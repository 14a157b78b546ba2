#include "batch.hpp"

#include <algorithm>
#include <atomic>

#include "binding/engine.hpp"
#include "controls.hpp"

namespace tendon::godot {
namespace {

// Two of the runtime's groups of 16, which leaves 300 characters ten jobs to share. A thread is
// woken only for two jobs or more. Both were chosen by estimate, and no other values were timed.
constexpr std::size_t kJobSize = 32;
constexpr std::size_t kLeastJobsForThread = 2;

}  // namespace

// A fault in one node does not stop the others.
template <class Step>
void Batch::for_each_node(const Step& step) const {
  for (const std::shared_ptr<CharacterNode>& node : nodes_)
    if (node->object()) guard("Tendon", [&] { step(*node); });
}

void Batch::run() {
  std::erase_if(nodes_, [](const std::shared_ptr<CharacterNode>& node) {
    bool takes_part = false;
    if (node->object()) guard("Tendon", [&] { takes_part = node->begin_frame(); });
    return !takes_part;
  });
  make_jobs();

  Phase next = kMove;
  if (std::ranges::any_of(nodes_, &CharacterNode::steps_in_after_move)) {
    run_jobs(std::exchange(next, kPose), kMove);
    for_each_node([](CharacterNode& node) {
      if (node.steps_in_after_move()) node.after_move();
    });
  }
  if (std::ranges::any_of(nodes_, &CharacterNode::casts_rays)) {
    run_jobs(std::exchange(next, kFinish), kPose);
    for_each_node([](CharacterNode& node) { node.find_ground_under_feet(); });
  }
  run_jobs(next, kFinish);
  for_each_node([](CharacterNode& node) { node.show(); });
}

void Batch::make_jobs() {
  // For each blob and speed, the job that has room.
  std::map<std::pair<const Blob*, float>, std::size_t> open_jobs;
  const auto add_job = [&](const CharacterNode& node) {
    jobs_.push_back({node.blob(), seconds_ * node.speed_scale()});
    jobs_.back().members.reserve(kJobSize);
    return jobs_.size() - 1;
  };
  for (const std::shared_ptr<CharacterNode>& node : nodes_) {
    if (node->is_crowd()) {
      for (std::size_t index = 0; index < node->characters().size(); ++index) {
        if (index % kJobSize == 0) add_job(*node);
        jobs_.back().members.push_back({node.get(), index});
      }
    } else {
      const auto [job, is_new] = open_jobs.try_emplace({node->blob().get(), node->speed_scale()});
      if (is_new || jobs_[job->second].members.size() == kJobSize) job->second = add_job(*node);
      jobs_[job->second].members.push_back({node.get(), 0});
    }
  }
}

void Batch::run_jobs(Phase first, Phase last) {
  const std::size_t threads =
      std::clamp<std::size_t>(jobs_.size() / kLeastJobsForThread, 1, engine().processor_count);
  for (const Job& job : jobs_) job.blob->prepare_for_threads(threads);
  // The main thread takes jobs from the front and the workers from the back, so that a character
  // tends to stay in one core's cache from frame to frame.
  std::atomic<std::size_t> taken = 0;
  std::atomic<std::size_t> back = jobs_.size();
  std::size_t front = 0;
  run_on_threads(threads, [&](std::size_t thread) {
    while (taken++ < jobs_.size()) {
      Job& job = jobs_[thread == 0 ? front++ : --back];
      job.run(first, last, job.blob->workspace(thread));
    }
  });
}

void Batch::Job::animate(Frame frame, Workspace& workspace, bool is_for_animators) const {
  std::array<AnimatedCharacter*, kJobSize> characters{};
  std::size_t count = 0;
  for (const Member& member : members)
    if (!is_for_animators || member.character().player().animator_share() > 0)
      characters[count++] = &member.character().animated();
  frame.seconds = seconds;
  animate_characters(std::span{characters.data(), count}, 0, count, frame, workspace.frame);
}

void Batch::Job::move(Workspace& workspace) {
  for (const Member& member : members) member.character().before_move();
  animate({.last = FrameStage::kMove}, workspace);
  for (const Member& member : members) {
    SceneCharacter& character = member.character();
    character.after_move(seconds, happenings);
    happened_to.resize(happenings.size(), member);
    if (member.node->moves_freely()) character.animated().move(character.root_motion());
  }
}

FrameStage Batch::Job::sample_played_clips(Workspace& workspace) const {
  const auto plays_clips = [](const Member& member) {
    return member.character().player().is_active();
  };
  if (std::ranges::none_of(members, plays_clips)) return FrameStage::kSample;
  animate({.first = FrameStage::kSample, .last = FrameStage::kSample}, workspace, true);
  for (const Member& member : members) {
    AnimatedCharacter& animated = member.character().animated();
    if (plays_clips(member) && animated.detail().is_shown)
      member.character().player().sample(animated.pose(), workspace);
  }
  return FrameStage::kLockFeet;
}

void Batch::Job::run(Phase first, Phase last, Workspace& workspace) {
  if (first == kMove) move(workspace);
  if (last == kMove) return;
  const FrameStage next = first == kFinish ? FrameStage::kLegs : sample_played_clips(workspace);
  const auto [node, index] = members.front();
  if (last == kPose) {
    animate({.first = next, .last = FrameStage::kLockFeet}, workspace);
  } else if (node->is_crowd()) {
    animate({.palettes = node->palettes().subspan(index * blob->asset().skin().palette_size()),
             .first = next},
            workspace);
  } else {
    animate({.first = next}, workspace);
    for (const Member& member : members) member.node->finish(workspace);
  }
}

void Batch::emit_signals() const {
  if (engine().is_editor) return;
  for (const Job& job : jobs_) {
    for (std::size_t at = 0; at < job.happenings.size(); ++at) {
      const auto [node, index] = job.happened_to[at];
      if (node->object()) emit_signal(*node, index, job.happenings[at]);
    }
  }
}

}  // namespace tendon::godot
