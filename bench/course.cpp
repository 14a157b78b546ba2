#include "course.hpp"

#include "base/axes.hpp"
#include "blob/motion_format.hpp"
#include "core/access.hpp"
#include "subject.hpp"

namespace tendon::bench {
namespace {

constexpr std::size_t kFramesPerSecond = 60;
// In metres a second.
constexpr float kWalk = 1.3F;
constexpr float kJog = 2.4F;
constexpr float kRun = 3.4F;

struct Push {
  std::size_t seconds;
  float speed;
  float turn = 0;   // Degrees, at once.
  float curve = 0;  // Degrees a second.
};

// It is played twice, the second time turning the other way.
constexpr std::array<Push, 20> kLap{{{2, 0},           {3, kWalk},      {2, 0},
                                     {3, kWalk, 90},   {3, kWalk, 179}, {6, kWalk, 0, 60},
                                     {3, kJog},        {3, kJog, -90},  {5, kJog, 0, -72},
                                     {3, kJog, 179},   {2, 0},          {3, kRun, -45},
                                     {5, kRun, 0, 45}, {3, kRun, 179},  {2, kWalk},
                                     {2, kWalk, -135}, {2, 0},          {3, kJog, 179},
                                     {3, kRun, 60},    {2, 0}}};
constexpr std::size_t kLapFrames = 60 * kFramesPerSecond;

}  // namespace

float metres_per_unit(const MotionDatabase& database) {
  constexpr float kLegMetres = 0.85F;
  const float own = database.asset().metres_per_unit();
  return own > 0 ? own : kLegMetres / data_of(database).leg_length;
}

Course::Course(const MotionDatabase& database)
    : matcher{database},
      pose{database.asset().skeleton()},
      database_{database},
      scratch_{pose.skeleton()} {}

bool Course::step() {
  if (frame_ == 2 * kLapFrames) return false;
  std::size_t into_push = frame_ % kLapFrames;
  const Push* push = kLap.data();
  for (; into_push >= push->seconds * kFramesPerSecond; ++push)
    into_push -= push->seconds * kFramesPerSecond;
  const float degrees = (into_push == 0 ? push->turn : 0) + push->curve * kTick;
  heading_ += glm::radians(frame_++ < kLapFrames ? degrees : -degrees);

  const UpAxis up = pose.skeleton().up();
  const glm::vec3 way = glm::angleAxis(heading_, up_vector(up)) * database_.forward();
  wanted_position += matcher.status().velocity * kTick;
  matcher.steer(
      {.velocity = way * push->speed / metres_per_unit(database_), .position = wanted_position},
      placement);
  placement = apply(matcher.advance(kTick, scratch_), placement, up);
  sample(matcher, pose);
  return true;
}

std::vector<MatchQuery> queries_on_course(const MotionDatabase& database) {
  std::vector<MatchQuery> queries;
  Course course{database};
  // The frame before a search is due, so that the pose is not one that has just been chosen.
  for (std::size_t frame = 0; course.step(); ++frame) {
    if (frame % (kFramesPerSecond / 10) == 4) queries.push_back(course.matcher.status().query);
  }
  return queries;
}

}  // namespace tendon::bench
