#include "batch.hpp"

#include <algorithm>
#include <atomic>

#include "binding/engine.hpp"
#include "controls.hpp"

namespace tendon::godot {
namespace {

// The runtime works on 16 characters at once. Two such groups take about as long as waking a
// thread.
constexpr std::size_t kJobSize = 32;
// So a thread is woken only if there is more for it to do than that.
constexpr std::size_t kLeastJobsForThread = 2;

// A job's characters, as the runtime takes them.
class Characters {
 public:
  void add(SceneCharacter& character) { all_[count_++] = &character.animated(); }
  void animate(const Frame& frame, Workspace& workspace) const {
    animate_characters(std::span{all_.data(), count_}, 0, count_, frame, workspace.frame);
  }

 private:
  std::array<AnimatedCharacter*, kJobSize> all_{};
  std::size_t count_ = 0;
};

}  // namespace

// A fault in one node does not stop the others.
template <class Step>
void Batch::for_each_node(const Step& step) const {
  for (const std::shared_ptr<CharacterNode>& node : nodes_)
    if (node->object()) guard("Tendon", [&] { step(*node); });
}

void Batch::run() {
  std::vector<std::shared_ptr<CharacterNode>> taking_part;
  for_each_node([&](CharacterNode& node) {
    if (node.begin_frame())
      taking_part.push_back(std::static_pointer_cast<CharacterNode>(node.shared_from_this()));
  });
  nodes_ = std::move(taking_part);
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
      run_job(job, first, last, job.blob->workspace(thread));
    }
  });
}

void Batch::run_job(Job& job, Phase first, Phase last, Workspace& workspace) {
  Characters all;
  for (const Member& member : job.members) all.add(member.character());
  const auto stages = [&](FrameStage from, FrameStage to) {
    return Frame{.seconds = job.seconds, .first = from, .last = to};
  };

  if (first == kMove) {
    for (const Member& member : job.members) member.character().before_move();
    all.animate(stages(FrameStage::kMove, FrameStage::kMove), workspace);
    for (const Member& member : job.members) {
      SceneCharacter& character = member.character();
      character.after_move(job.seconds, job.happenings);
      job.happened_to.resize(job.happenings.size(), member);
      if (member.node->moves_freely()) character.animated().move(character.root_motion());
    }
  }
  if (last == kMove) return;

  // Unless clips are played by name, the runtime can go from sampling to the palettes in one call.
  FrameStage next = first == kFinish ? FrameStage::kLegs : FrameStage::kSample;
  const auto plays_clips = [](const Member& member) {
    return member.character().player().is_active();
  };
  if (next == FrameStage::kSample && std::ranges::any_of(job.members, plays_clips)) {
    Characters with_animator;
    for (const Member& member : job.members)
      if (member.character().player().animator_share() > 0) with_animator.add(member.character());
    with_animator.animate(stages(FrameStage::kSample, FrameStage::kSample), workspace);
    for (const Member& member : job.members) {
      AnimatedCharacter& animated = member.character().animated();
      if (plays_clips(member) && animated.detail().is_shown)
        member.character().player().sample(animated.pose(), workspace);
    }
    next = FrameStage::kLockFeet;
  }
  if (last == kPose) return all.animate(stages(next, FrameStage::kLockFeet), workspace);

  const auto [first_node, first_index] = job.members.front();
  Frame frame = stages(next, FrameStage::kPalette);
  if (first_node->is_crowd()) {
    frame.palettes =
        first_node->palettes().subspan(first_index * job.blob->asset().skin().palette_size());
    all.animate(frame, workspace);
  } else {
    all.animate(frame, workspace);
    for (const Member& member : job.members) member.node->finish(workspace);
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
