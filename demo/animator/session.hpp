#pragma once

#include <memory>

#include "animator/log.hpp"
#include "animator/moment.hpp"
#include "animator/recording.hpp"
#include "model.hpp"

namespace demo {

/// One character at play, with a clock that can be stopped and turned back. A frame is
/// `next_step`, `move`, the character's remaining stages, and `record`.
class Session {
 public:
  /// The model need not have an animator.
  Session(std::shared_ptr<const Model> model, bool is_moved_by_game);

  /// Takes over the state, the recording and the log of a session whose files have since been
  /// saved, and logs what is lost.
  void carry_on_from(const Session& earlier);

  /// How long the next frame is, given the time that has passed. Nothing if there is to be none.
  [[nodiscard]] std::optional<float> next_step(float real_seconds);
  /// Runs the character's first stage, and logs its events. After a `seek`, this is what forgets
  /// the rest of the recording.
  void move(float seconds);
  void record();

  /// Pauses at the last recorded frame that is not after this time.
  void seek(double seconds);
  /// Pauses and goes to the frame before.
  void step_back();
  /// Pauses and goes to the next frame, which past the recording's end is a new one.
  void step_forward();
  /// Puts the Animator in its first states and values, where the character stands.
  void restart();

  /// Sets a parameter for the user. Unless it is a trigger, `chosen` then has the value.
  void choose(tendon::ParameterId parameter, float value);
  [[nodiscard]] std::optional<float> chosen(tendon::ParameterId parameter) const {
    return now_.chosen[parameter];
  }
  /// Hands a parameter back to the game.
  void release(tendon::ParameterId parameter) { now_.chosen[parameter].reset(); }

  [[nodiscard]] const Model& model() const { return *model_; }
  [[nodiscard]] tendon::AnimatedCharacter& character() { return now_.character; }
  [[nodiscard]] const tendon::AnimatedCharacter& character() const { return now_.character; }
  [[nodiscard]] tendon::AnimatorState& state() { return now_.character.animator(); }
  [[nodiscard]] const tendon::AnimatorState& state() const { return now_.character.animator(); }
  [[nodiscard]] tendon::FrameScratch& scratch() { return scratch_; }

  [[nodiscard]] double seconds() const { return seconds_; }
  /// Never empty.
  [[nodiscard]] const Recording<Moment>& recording() const { return recording_; }
  [[nodiscard]] const Log& log() const { return log_; }
  /// What the last reload kept and lost. Empty once that is some seconds ago; the log still has it.
  [[nodiscard]] std::string_view reload_message() const;

  bool is_paused = false;

 private:
  void go_to(const Recording<Moment>::Entry& entry);
  void log_refused_triggers(double seconds);

  std::shared_ptr<const Model> model_;
  tendon::CharacterSetup setup_;
  tendon::FrameScratch scratch_;
  Moment now_;
  double seconds_ = 0;
  bool wants_one_frame_ = false;
  Recording<Moment> recording_;
  Log log_;
  LogEntry reload_;
};

}  // namespace demo
