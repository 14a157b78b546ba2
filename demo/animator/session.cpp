#include "animator/session.hpp"

#include <cmath>
#include <utility>

#include "animator/reloading.hpp"

namespace demo {
namespace {

/// Room for a slow frame of a busy animator. Each recorded frame has a copy of that room.
constexpr std::size_t kMostEventsInFrame = 64;
/// The length of a frame that is stepped to while paused.
constexpr float kSingleStepSeconds = 1.0F / 60;
/// Long enough to look over from an editor, and short enough that the next save is seen to be news.
constexpr double kReloadMessageSeconds = 10;

bool is_trigger(const tendon::Animator& animator, tendon::ParameterId parameter) {
  return tendon::parameter_info(animator, parameter).kind == tendon::ParameterKind::kTrigger;
}

}  // namespace

Session::Session(std::shared_ptr<const Model> model, bool is_moved_by_game)
    : model_{std::move(model)},
      setup_{.is_moved_by_game = is_moved_by_game, .most_events = kMostEventsInFrame},
      scratch_{model_->asset()},
      now_{model_->asset(), setup_} {
  now_.character.animate({.first = tendon::FrameStage::kSample}, scratch_);
  record();
}

void Session::carry_on_from(const Session& earlier) {
  if (!character().has_animator() || !earlier.character().has_animator()) return;
  const Moment fresh = now_;
  const CarryOver outcome = carry_over(earlier.now_, now_, scratch_);
  if (outcome.is_kept) {
    seconds_ = earlier.seconds_;
    is_paused = earlier.is_paused;
    log_ = earlier.log_;
    recording_ = {};
    for (const auto& [seconds, recorded] : earlier.recording_.entries()) {
      Moment moment = fresh;
      carry_over(recorded, moment, scratch_);
      recording_.add(seconds, std::move(moment));
    }
  }
  reload_ = {seconds_, LogKind::kReload, describe(outcome)};
  log_.add(reload_);
}

std::string_view Session::reload_message() const {
  if (std::abs(seconds_ - reload_.seconds) > kReloadMessageSeconds) return {};
  return reload_.text;
}

std::optional<float> Session::next_step(float real_seconds) {
  if (std::exchange(wants_one_frame_, false)) return kSingleStepSeconds;
  return is_paused ? std::nullopt : std::optional{real_seconds};
}

void Session::move(float seconds) {
  const double end = seconds_ + seconds;
  log_.keep_up_to(seconds_);
  if (character().has_animator()) log_refused_triggers(end);
  character().animate({.seconds = seconds, .last = tendon::FrameStage::kMove}, scratch_);
  if (character().has_animator()) log_.add_events(end, state().animator(), character().events());
  seconds_ = end;
}

// A buffered trigger stays set for many frames, of which only the first is logged.
void Session::log_refused_triggers(double seconds) {
  const tendon::AnimatorState& before = recording_.at(seconds_).value.character.animator();
  for (tendon::ParameterId id = 0; id < state().animator().parameter_count(); ++id) {
    if (state().get(id) != 0 && before.get(id) == 0 && is_trigger(state().animator(), id))
      log_.add_refusals(seconds, state(), id);
  }
}

void Session::record() { recording_.add(seconds_, now_); }

void Session::go_to(const Recording<Moment>::Entry& entry) {
  is_paused = true;
  seconds_ = entry.seconds;
  now_ = entry.value;
}

void Session::seek(double seconds) { go_to(recording_.at(seconds)); }

void Session::step_back() { go_to(recording_.at(seconds_, -1)); }

void Session::step_forward() {
  is_paused = true;
  wants_one_frame_ = seconds_ >= recording_.entries().back().seconds;
  if (!wants_one_frame_) go_to(recording_.at(seconds_, 1));
}

void Session::restart() {
  const tendon::Transform placement = character().placement();
  now_ = Moment{model_->asset(), setup_};
  character().teleport(placement);
  character().animate({.first = tendon::FrameStage::kSample}, scratch_);
}

void Session::choose(tendon::ParameterId parameter, float value) {
  state().set(parameter, value);
  if (!is_trigger(state().animator(), parameter)) now_.chosen[parameter] = value;
}

}  // namespace demo
