// The tip of each spring's bone is a particle. It is pulled to where the animation has it, held at
// the bone's length, and pushed out of the colliders. Time goes in steps of one length, to which
// the body is interpolated, so every frame rate gives the same swing. What is left of a frame is
// stepped only to be shown. Each step is implicit, and so cannot gain energy however stiff the
// spring is. Lanes are characters.

#include <algorithm>
#include "kernels/solver_targets.hpp"
#include "springs/simulation.hpp"
#include "tendon/limits.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "springs/spring_kernel.cpp"
#include <hwy/foreach_target.h>

#include "springs/rows-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace tendon::kernels::HWY_NAMESPACE {
namespace {

using Layout = SpringLayout;

constexpr float kStep = 1.0F / 120;
/// After a hitch, steps get longer instead of more.
constexpr float kMostSteps = 8;
/// A longer frame is a pause, in which nobody saw the springs move.
constexpr float kLongestFrame = 0.5F;
/// Of a step. A frame that is this much too short for its last step takes it all the same.
constexpr float kSlack = 0.01F;

// A strand is a row of like oscillators, each driven by the one above, so at their frequency the
// swing grows from link to link. Wind on a trailing bone also raises that frequency, up to the
// steps of a run. Both values were chosen on the project's plume in a run: without them it turns by
// 31 degrees in a frame and bends by 98, and with them by 7 and 34.
/// The damping ratio of the stiffness that wind adds.
constexpr float kWindDamping = 1;
/// Of a link below the first, in multiples of its drag.
constexpr float kChainDamping = 6;

/// One step of each lane.
struct Step {
  Floats seconds;
  Floats amount;  // How far through the frame it ends.
  Floats share;   // Of the frame.
  Mask is_kept;
};

/// The nearest way to lie with the tip on the surface of a sphere about `centre`, and the bone at
/// its length.
HWY_NOINLINE Vec3 kept_out(const Vec3& bone, Floats length, const Vec3& centre, Floats clearance) {
  Direction inward = direction_of(centre);
  const Floats squares = mul_add(length, length, dot(centre, centre)) - clearance * clearance;
  const Floats ahead = clamp(squares / (splat(2) * inward.length), hn::Neg(length), length);
  Direction aside = direction_of(perpendicular_part(bone, inward.unit), length * splat(1e-6F));
  Vec3 pushed =
      mul_add(inward.unit, ahead,
              unit_across(aside, inward.unit) * root_of((length - ahead) * (length + ahead)));
  return select(inward.exists, pushed, bone);
}

class Simulation {
 public:
  Simulation(const PoseBatch& batch, const Layout& layout, Rows rows)
      : joints_{batch},
        layout_{layout},
        springs_{layout.data().springs.span()},
        colliders_{layout.data().colliders.span()},
        rows_{rows} {}

  void run(float seconds, const Matrix3x4* world_from_model) {
    Axes world = joints_.lanes().read(world_from_model);
    world.origin = zero_vector();
    scale_ = min(length(world.x), splat(kMaxMagnitude));
    travel_ = rows_.vector(Layout::kTravel);
    is_new_ = rows_.number(Layout::kHasStarted) == splat(0);
    read_pose(world);
    take_steps(seconds);
    write_pose();
    rows_.put(Layout::kHasStarted, splat(1));
    rows_.put(Layout::kTravel, zero_vector());
  }

 private:
  HWY_NOINLINE void read_pose(const Axes& world) {
    JointMatrices matrices{joints_, world};
    const auto feels_all = [](const format::Spring& spring) { return spring.inertia == 1; };
    if (!std::ranges::all_of(springs_, feels_all)) {
      for (std::size_t centre = 0; centre < layout_.centre_count(); ++centre)
        read_centre(centre, matrices.of(layout_.joint_of_centre(centre)));
    }
    for (std::size_t index = 0; index < colliders_.size(); ++index) {
      const format::Collider& collider = colliders_[index];
      const Axes& matrix = matrices.of(collider.joint);
      const std::size_t now = layout_.capsule(index);
      for (const std::size_t end : {0, 3}) {
        Vec3 place = transform_point(matrix, splat(end == 0 ? collider.from : collider.to));
        const std::size_t last = layout_.last_ends(index) + end;
        rows_.put(now + end, place);
        rows_.put(last, select(is_new_, place, rows_.vector(last) - travel_));
      }
      rows_.put(now + Layout::kEndsFloats, length(matrix.x) * splat(collider.radius));
    }
    for (std::size_t index = 0; index < springs_.size(); ++index)
      read_spring(index, matrices.of(springs_[index].joint));
  }

  HWY_NOINLINE void read_centre(std::size_t centre, const Axes& now) {
    Axes last = rows_.axes(Layout::last_matrix(centre));
    InverseAxes undo{last};
    Axes move{transform_vector(now, undo(splat({1, 0, 0}))),
              transform_vector(now, undo(splat({0, 1, 0}))),
              transform_vector(now, undo(splat({0, 0, 1}))),
              transform_point(now, undo(travel_ - last.origin))};
    const Mask is_known = without(hn::Abs(undo.per_volume) > splat(0), is_new_);
    rows_.put(layout_.move(centre), Axes{select(is_known, move.x, splat({1, 0, 0})),
                                         select(is_known, move.y, splat({0, 1, 0})),
                                         select(is_known, move.z, splat({0, 0, 1})),
                                         select(is_known, move.origin, zero_vector())});
    rows_.put(Layout::last_matrix(centre), now);
  }

  HWY_INLINE void read_spring(std::size_t index, const Axes& matrix) {
    const format::Spring& spring = springs_[index];
    const std::size_t kept = layout_.kept(index);
    const std::size_t work = layout_.work(index);
    const bool is_top = spring.above == format::kNone;
    Vec3 bone = transform_vector(matrix, splat(spring.tip));
    Vec3 reach = is_top ? matrix.origin
                        : matrix.origin - rows_.vector(layout_.work(spring.above) + Layout::kHead);
    rows_.put(work + Layout::kHead, matrix.origin);
    rows_.put(work + Layout::kReach, reach);
    rows_.put(work + Layout::kBone, bone);
    rows_.put(work + Layout::kAxes, matrix.x);
    rows_.put(work + Layout::kAxes + 3, matrix.y);
    rows_.put(work + Layout::kAxes + 6, matrix.z);
    rows_.put(work + Layout::kRadius, length(matrix.x) * splat(spring.radius));

    rows_.put(kept + Layout::kTip, rows_.vector(kept + Layout::kTip) - travel_);
    if (is_top)
      rows_.put(kept + Layout::kLastReach, rows_.vector(kept + Layout::kLastReach) - travel_);
    if (!any(is_new_)) return;
    start(kept + Layout::kTip, matrix.origin + bone);
    start(kept + Layout::kVelocity, zero_vector());
    start(kept + Layout::kBend, zero_vector());
    start(kept + Layout::kLastReach, reach);
    start(kept + Layout::kLastBone, bone);
  }

  HWY_NOINLINE void start(std::size_t at, const Vec3& value) {
    rows_.put(at, select(is_new_, value, rows_.vector(at)));
  }

  // Characters that were made at different times are due different numbers of steps. Those with
  // fewer start later, so that the last step is the one that shows, in every lane.
  HWY_INLINE void take_steps(float frame_seconds) {
    const Floats zero = splat(0);
    const Floats one = splat(1);
    const Floats seconds = splat(std::min(frame_seconds, kLongestFrame));
    // A restored state may hold any number.
    const Floats unstepped = hn::IfThenZeroElse(
        is_new_, clamp(rows_.number(Layout::kUnsteppedSeconds), splat(-kStep), splat(kStep)));
    const Floats due = unstepped + seconds;
    const Floats wanted =
        frame_seconds > 0 ? max(hn::Floor(due / splat(kStep) + splat(kSlack)), zero) : zero;
    const Floats count = min(wanted, splat(kMostSteps));
    const Floats length = select(wanted > count, due / splat(kMostSteps), splat(kStep));
    const auto amount_after = [&](Floats steps) TENDON_LAMBDA {
      return hn::IfThenElseZero(steps > zero,
                                clamp((steps * length - unstepped) / seconds, zero, one));
    };
    const Floats left = due - count * length;
    const Floats total = count + hn::IfThenElseZero(amount_after(count) < splat(1 - kSlack), one);
    Floats done = zero;
    for (auto later = static_cast<int>(hn::GetLane(hn::MaxOfLanes(kFloats, total))); later-- > 0;) {
      const Floats number = total - splat(static_cast<float>(later));
      const Mask is_shown_only = number > count;
      const Floats amount = select(is_shown_only, one, amount_after(number));
      step({select(is_shown_only, max(left, zero), length), amount, amount - done,
            without(number > zero, is_shown_only)});
      done = amount;
    }
    rows_.put(Layout::kUnsteppedSeconds, left);
  }

  HWY_NOINLINE void step(const Step& step) {
    const Floats seconds = step.seconds;
    const Floats per_second = splat(1) / seconds;
    for (std::size_t index = 0; index < springs_.size(); ++index) {
      const format::Spring& spring = springs_[index];
      const std::size_t kept = layout_.kept(index);
      const std::size_t work = layout_.work(index);
      Vec3 head = mix(rows_.vector(kept + Layout::kLastReach), rows_.vector(work + Layout::kReach),
                      step.amount);
      Vec3 bone = mix(rows_.vector(kept + Layout::kLastBone), rows_.vector(work + Layout::kBone),
                      step.amount);
      Direction along = direction_of(bone);
      Vec4 swing = no_rotation();
      if (spring.above != format::kNone) {
        swing = rows_.rotation(layout_.work(spring.above) + Layout::kSwing);
        head = rotate(swing, head) + rows_.vector(layout_.work(spring.above) + Layout::kHead);
        along.unit = rotate(swing, along.unit);
        bone = along.unit * along.length;
      }

      // What a spring does not feel of its centre's movement carries it along.
      Vec3 from = rows_.vector(kept + Layout::kTip);
      if (spring.inertia < 1) {
        Vec3 carried = transform_point(rows_.axes(layout_.move(layout_.centre_of(index))), from);
        from = select(step.share > splat(0),
                      mix(from, carried, splat(1 - spring.inertia) * step.share), from);
      }
      Vec3 velocity = rows_.vector(kept + Layout::kVelocity);
      Vec3 bend = rows_.vector(kept + Layout::kBend);
      const float turning = 2 * kPi * spring.frequency;
      const Floats damping = bending_damping(spring, turning, velocity, along.length);
      const Floats pull = mul_add(splat(turning * turning), seconds, damping);
      Vec3 free = from - head;
      Vec3 push = mul_add(
          bone - free, pull,
          mul_add(bend, damping, mul_add(splat(spring.gravity), scale_ * seconds, velocity)));
      free = mul_add(push, seconds / mul_add(pull + splat(spring.drag), seconds, splat(1)), free);

      // Only numbers beyond what floats can hold leave it without a direction.
      Direction lies = direction_of(free);
      lies.unit = select(both(lies.exists, lies.length < splat(kMaxModel)), lies.unit, along.unit);
      Vec3 swung = lies.unit * along.length;
      for (const std::uint16_t collider : spring.colliders) {
        if (const Mask hit = collide(collider, index, head, along.length, step.amount, swung);
            any(hit))
          lies.unit = select(hit, direction_of(swung).unit, lies.unit);
      }
      rows_.put(work + Layout::kHead, head);
      rows_.put(work + Layout::kSwung, swung);
      if (index + 1 < springs_.size())
        rows_.put(work + Layout::kSwing, compose(rotation_between(along.unit, lies.unit), swing));

      Vec3 tip = head + swung;
      Vec3 speed = (tip - from) * per_second;
      const Mask is_sound = dot(speed, speed) < splat(kMaxModel * kMaxModel);
      rows_.put(kept + Layout::kTip, select(step.is_kept, tip, from));
      if (!any(step.is_kept)) continue;
      speed = select(is_sound, speed, zero_vector());
      rows_.put(kept + Layout::kVelocity, select(step.is_kept, speed, velocity));
      rows_.put(kept + Layout::kBend,
                select(step.is_kept, select(is_sound, swung - bone, zero_vector()), bend));
    }
  }

  /// How fast a spring's rate of bending decays, for each second.
  static HWY_INLINE Floats bending_damping(const format::Spring& spring, float turning,
                                           const Vec3& velocity, Floats bone_length) {
    const Floats wind = splat(spring.drag) * length(velocity) / max(bone_length, splat(1e-9F));
    const Floats stiffening = hn::Sqrt(splat(turning * turning) + wind) - splat(turning);
    return mul_add(stiffening, splat(2 * kWindDamping),
                   splat(spring.above != format::kNone ? kChainDamping * spring.drag : 0));
  }

  /// Returns the lanes in which it has moved `swung`.
  HWY_INLINE Mask collide(std::size_t collider, std::size_t spring, const Vec3& head, Floats length,
                          Floats amount, Vec3& swung) const {
    const std::size_t last = layout_.last_ends(collider);
    const std::size_t now = layout_.capsule(collider);
    Vec3 centre = mix(rows_.vector(last), rows_.vector(now), amount) - head;
    if (colliders_[collider].from != colliders_[collider].to) {
      Vec3 axis = mix(rows_.vector(last + 3), rows_.vector(now + 3), amount) - head - centre;
      const Floats along = dot(swung - centre, axis) / max(dot(axis, axis), splat(1e-36F));
      centre = mul_add(axis, clamp(along, splat(0), splat(1)), centre);
    }
    const Floats clearance = rows_.number(now + Layout::kEndsFloats) +
                             rows_.number(layout_.work(spring) + Layout::kRadius);
    Vec3 apart = swung - centre;
    const Mask hit = dot(apart, apart) < clearance * clearance;
    if (any(hit)) swung = select(hit, kept_out(swung, length, centre, clearance), swung);
    return hit;
  }

  HWY_NOINLINE void write_pose() {
    for (std::size_t index = 0; index < colliders_.size(); ++index) {
      rows_.put(layout_.last_ends(index), rows_.vector(layout_.capsule(index)));
      rows_.put(layout_.last_ends(index) + 3, rows_.vector(layout_.capsule(index) + 3));
    }
    for (std::size_t index = 0; index < springs_.size(); ++index) {
      const format::Spring& spring = springs_[index];
      const std::size_t work = layout_.work(index);
      rows_.put(layout_.kept(index) + Layout::kLastReach, rows_.vector(work + Layout::kReach));
      rows_.put(layout_.kept(index) + Layout::kLastBone, rows_.vector(work + Layout::kBone));
      if (!joints_.is_active(spring.joint)) continue;
      Vec3 swung = rows_.vector(work + Layout::kSwung);
      if (spring.above != format::kNone)
        swung =
            rotate(conjugate(rows_.rotation(layout_.work(spring.above) + Layout::kSwing)), swung);
      const std::size_t axes = work + Layout::kAxes;
      Vec3 wanted = InverseAxes{{rows_.vector(axes), rows_.vector(axes + 3), rows_.vector(axes + 6),
                                 zero_vector()}}(swung);
      Vec3 tip = splat(spring.tip);
      if (joints_.is_scaled(spring.joint)) {
        tip = tip * joints_.scale(spring.joint);
        wanted = wanted * joints_.scale(spring.joint);
      }
      joints_.turn(spring.joint,
                   rotation_between(direction_of(tip).unit, direction_of(wanted).unit),
                   every_lane());
    }
  }

  Vec3 travel_{};
  Floats scale_{};
  Mask is_new_{};
  Joints joints_;
  const Layout& layout_;
  std::span<const format::Spring> springs_;
  std::span<const format::Collider> colliders_;
  Rows rows_;
};

}  // namespace

void swing(const PoseBatch& batch, const SpringLayout& layout, float seconds,
           const Matrix3x4* world_from_model, float* const* states, float* transposed) {
  if (batch.size == 1)
    return Simulation{batch, layout, {states[0], false}}.run(seconds, world_from_model);
  std::array<float*, kWidth> starts;
  for (std::size_t lane = 0; lane < kWidth; ++lane)
    starts[lane] = states[Lanes{batch.size}.or_first(lane)];
  const Rows rows{transposed, true};
  for (std::size_t at = 0; at < layout.kept_size(); at += 4)
    rows.put(at, gather([&](std::size_t lane) { return starts[lane] + at; }));
  Simulation{batch, layout, rows}.run(seconds, world_from_model);
  for (std::size_t at = 0; at < layout.kept_size(); at += 4)
    scatter(rows.rotation(at), [&](std::size_t lane) { return starts[lane] + at; });
}

}  // namespace tendon::kernels::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace tendon::kernels {

HWY_EXPORT(swing);

void swing(const PoseBatch& batch, const SpringLayout& layout, float seconds,
           const Matrix3x4* world_from_model, float* const* states, float* transposed) {
  HWY_DYNAMIC_DISPATCH(swing)(batch, layout, seconds, world_from_model, states, transposed);
}

}  // namespace tendon::kernels
#endif
