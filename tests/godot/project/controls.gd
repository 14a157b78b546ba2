extends "case.gd"
## What a script can tell a character, and hear from it.


func heard(node, signal_name):
	var calls = []
	node.connect(signal_name, func(...arguments): calls.append(arguments))
	return calls


func test_a_fade_goes_from_one_clip_to_the_next():
	var animators = [add_animator(), add_animator(), add_animator()]
	for animator in animators:
		animator.detail = TendonAnimator.DETAIL_POSE
		animator.play("stand")
		animator.advance(0)
	animators[0].play("point", 1.0)
	animators[1].play("point", 0.0)
	var hands = func(): return animators.map(func(animator): return bone_at(animator, "RightHand"))
	for animator in animators:
		animator.advance(0.5)
	var halfway = hands.call()
	var gap = halfway[1].distance_to(halfway[2])
	check(gap > 0.2, "the clips differ")
	check_near(halfway[0].distance_to(halfway[1]), halfway[0].distance_to(halfway[2]), gap / 5, "half way")
	for animator in animators:
		animator.advance(0.5)
	check_near(hands.call()[0], hands.call()[1], 1e-5, "at the end")


func test_playing_in_every_frame_does_not_start_again():
	var once = add_animator()
	var always = add_animator()
	once.play("walk")
	for i in 20:
		always.play("walk")
		always.advance(0.02)
		once.advance(0.02)
	check_equal(bone_at(always, "LeftFoot"), bone_at(once, "LeftFoot"))


func test_a_blend_of_other_clips_is_faded_to():
	var animator = add_animator({"detail": TendonAnimator.DETAIL_POSE})
	animator.blend({"wave": 1})
	animator.advance(1)
	var before = bone_at(animator, "RightHand")
	animator.blend({"walk": 1, "run": 1}, 1.0)
	animator.advance(0)
	check_near(bone_at(animator, "RightHand"), before, 1e-5, "at first")
	animator.advance(1)
	check(bone_at(animator, "RightHand").y < before.y - 0.2, "the hand comes down")


func test_a_clip_that_has_looped_can_be_played_once():
	var animator = add_animator({"autoplay": "point"})
	var finished = heard(animator, "clip_finished")
	var seconds = animator.asset.get_clip_duration("point")
	animator.advance(seconds * 2.5)
	animator.play("point", 0.2, 1, TendonAnimator.WRAP_CLAMP)
	animator.advance(seconds * 0.9)
	check_equal(finished, [])
	animator.advance(seconds * 0.2)
	check_equal(finished, [["point"]])


func test_a_blend_is_what_the_animator_would_show():
	var by_name = add_animator({"detail": TendonAnimator.DETAIL_POSE})
	var by_state = add_animator({"detail": TendonAnimator.DETAIL_POSE, "parameters/pace": 1.25})
	by_name.blend({"walk": 3, "run": 1})
	by_state.play_state("move", 0, 0)
	for animator in [by_name, by_state]:
		run_for(animator, 0.4)
	check_near(bone_at(by_name, "LeftFoot"), bone_at(by_state, "LeftFoot"), 1e-4)
	check_near(by_name.get_root_motion().origin, by_state.get_root_motion().origin, 1e-5)
	check(by_name.get_root_motion().origin.z > 0.02, "it goes forward")


func test_stop_goes_back_to_the_animator():
	var stopped = add_animator({"detail": TendonAnimator.DETAIL_POSE})
	var untouched = add_animator({"detail": TendonAnimator.DETAIL_POSE})
	stopped.play("run")
	for animator in [stopped, untouched]:
		run_for(animator, 0.3)
	check(bone_at(stopped, "LeftFoot") != bone_at(untouched, "LeftFoot"), "it runs")
	stopped.stop()
	for animator in [stopped, untouched]:
		run_for(animator, 0.3)
	check_near(bone_at(stopped, "LeftFoot"), bone_at(untouched, "LeftFoot"), 1e-5)


func test_events_are_signals():
	var animator = add_animator()
	var events = heard(animator, "clip_event")
	var finished = heard(animator, "clip_finished")
	animator.play("walk")
	run_for(animator, animator.asset.get_clip_duration("walk") * 2)
	check_equal(events.map(func(event): return event[0]), ["left step", "right step", "left step", "right step"])
	animator.play("point")
	run_for(animator, animator.asset.get_clip_duration("point") + 1)
	check_equal(finished, [["point"]])
	animator.play("point", 0.2, 1, TendonAnimator.WRAP_LOOP)
	run_for(animator, animator.asset.get_clip_duration("point") + 1)
	check_equal(finished.size(), 1, "a loop does not finish")


func test_parameters_drive_states_and_are_properties():
	var animator = add_animator()
	var entered = heard(animator, "state_entered")
	var listed = {}
	for property in animator.get_property_list():
		listed[property.name] = property.type
	check_equal([listed["parameters/pace"], listed["parameters/wave"]], [TYPE_FLOAT, TYPE_BOOL])
	animator.set_parameter("pace", 2)
	animator.set("parameters/wave", true)
	animator.advance(0.1)
	check_equal(entered, [["idle", 0], ["none", 1], ["move", 0], ["wave", 1]])
	check_equal([animator.get_state(), animator.get("parameters/pace"), animator.get_parameter("wave")], ["move", 2.0, 0.0])
	var scene = PackedScene.new()
	scene.pack(animator)
	var copy = scene.instantiate()
	check_equal(copy.get_parameter("pace"), 2.0, "kept in a scene")
	copy.free()


func test_autoplay_suggests_the_clips():
	var animator: TendonAnimator = add_animator()
	animator.autoplay = "wave"
	var property = animator.get_property_list().filter(func(each): return each.name == "autoplay")[0]
	check_equal(property.hint_string.split(","), animator.asset.get_clip_names())
	check_equal(animator.autoplay, "wave")


func test_a_slot_plays_over_a_layer_and_tells_of_its_end():
	var animator = add_animator()
	var ends = heard(animator, "slot_finished")
	animator.play_slot("wave", 1)
	run_for(animator, 1)
	check(bone_at(animator, "RightHand").y > 1.4, "the hand is up")
	animator.stop_slot(1)
	animator.play_slot("point", 1)
	run_for(animator, animator.asset.get_clip_duration("point") + 0.1)
	check_equal(ends, [["wave", 1, true], ["point", 1, false]])


func test_targets_are_in_the_world():
	var animator = add_animator()
	var model = animator.get_parent()
	model.transform = Transform3D(Basis(Vector3.UP, 2.0).scaled(Vector3.ONE * 2), Vector3(5, 1, -3))
	animator.play("stand")
	animator.advance(0)
	var head = animator.get_joint_transform("Head")
	var forward = head.basis.inverse() * model.basis.z.normalized()
	var target = model.transform * Vector3(0.1, 1.3, 0.35)
	var sight = model.transform * Vector3(2, 2, 4)
	var turn = Quaternion(Vector3.RIGHT, 0.5)
	animator.reach_for(0, target, 1, turn)
	animator.gaze_at(sight)
	run_for(animator, 2)
	check_near(bone_at(animator, "LeftHand"), target, 2e-3, "the hand")
	check(animator.get_joint_transform("LeftHand").basis.get_rotation_quaternion().angle_to(turn) < 0.01, "its turn")
	head = animator.get_joint_transform("Head")
	check((head.basis * forward).angle_to(sight - head.origin) < 0.1, "the gaze")


func test_a_foot_stands_on_the_ground_that_is_given_or_found():
	add_box(0, 20)
	add_box(0.2, 1, Vector3(0.5, 0, 0))
	await get_tree().physics_frame
	var flat = add_animator()
	var given = add_animator()
	var found = add_animator({"ground_mask": 1})
	for animator in [flat, given, found]:
		animator.play("stand")
		animator.advance(0)
	for foot in 2:
		given.set_ground(foot, Vector3(0, 0.2 if given.get_foot_position(foot).x > 0 else 0.0, 0))
	for animator in [flat, given, found]:
		run_for(animator, 1)
	for animator in [given, found]:
		check_near(bone_at(animator, "LeftFoot").y - bone_at(flat, "LeftFoot").y, 0.2, 0.01, "on the step")
		check_near(bone_at(animator, "RightFoot").y, bone_at(flat, "RightFoot").y, 0.01, "on the floor")


func add_body(settings):
	var body = CharacterBody3D.new()
	var shape = CollisionShape3D.new()
	shape.shape = CapsuleShape3D.new()
	shape.position.y = 1.01
	body.add_child(shape)
	add_child(body)
	settings.merge({"body": NodePath("../.."), "callback_mode": TendonAnimator.CALLBACK_MODE_PHYSICS})
	return [body, add_animator(settings, HERO, body)]


func test_root_motion_drives_a_body_until_it_meets_a_wall():
	add_box(1, 2, Vector3(4, 0, 0))
	var made = add_body({"autoplay": "run"})
	made[0].rotation.y = PI / 2
	await frames(3)
	var start = made[0].position
	var carried = 0.0
	for i in 15:
		await get_tree().physics_frame
		carried += made[1].get_root_motion().origin.z
	check(carried > 0.5, "the clip travels")
	check_near(made[0].position - start, Vector3(carried, 0, 0), 0.07, "the body goes as far")
	await frames(120)
	check_near(made[0].position.x, 2.5, 0.02, "at the wall")


func test_a_matcher_is_steered():
	var made = add_body({"asset": load("res://steering.tendon")})
	made[1].steer(Vector3(-1.4, 0, 0))
	await frames(180)
	var start = made[0].position
	await frames(60)
	check_near(made[0].position - start, Vector3(-1.4, 0, 0), 0.35, "a second's way")
	check_near(made[0].basis.z, Vector3.LEFT, 0.25, "it faces that way")


func test_a_save_comes_back_through_a_file():
	var first = add_animator({"parameters/pace": 1.5})
	run_for(first, 0.5)
	first.play("point", 1.0)
	run_for(first, 0.3)
	var bytes = var_to_bytes(first.save())
	var second = add_animator()
	check(second.restore(bytes_to_var(bytes)), "it is restored")
	for animator in [first, second]:
		run_for(animator, 0.3)
	for bone in ["RightHand", "LeftFoot", "Plume3"]:
		check_near(bone_at(second, bone), bone_at(first, bone), 1e-5, bone)
	check_equal(second.get("parameters/pace"), 1.5)


func test_a_fade_that_release_1_2_saved_is_restored():
	var pair = [TendonAnimator.new(), TendonAnimator.new()]
	for animator in pair:
		animator.asset = load("res://walker.tendon")
		add_child(animator)
		animator.advance(0.2)
		check_logged("no Skeleton3D")
	var hands = func(): return pair.map(func(animator): return animator.get_joint_transform("LeftHand").origin)
	pair[0].play("roam", 1.0, 5.0, TendonAnimator.WRAP_LOOP)
	pair[0].advance(0.4)
	check(hands.call()[0].distance_to(hands.call()[1]) > 0.01, "they differ")
	check(pair[1].restore(FileAccess.open("res://walker.variant", FileAccess.READ).get_var()), "it is restored")
	for animator in pair:
		animator.advance(0.1)
	check_near(hands.call()[1], hands.call()[0], 1e-3)


func test_it_obeys_pausing_the_time_scale_and_its_mode():
	var idle = add_animator({"callback_mode": TendonAnimator.CALLBACK_MODE_IDLE, "autoplay": "run"})
	var physics = add_animator({"callback_mode": TendonAnimator.CALLBACK_MODE_PHYSICS, "autoplay": "run"})
	var always = add_animator({"callback_mode": TendonAnimator.CALLBACK_MODE_IDLE, "autoplay": "run", "process_mode": PROCESS_MODE_ALWAYS})
	var manual = add_animator({"autoplay": "run"})
	var step = func(animator): return animator.get_root_motion().origin.length()
	await frames(3)
	var whole = step.call(idle)
	check(whole > 0.03 and step.call(manual) == 0, "only one that is not manual runs by itself")
	Engine.time_scale = 0.5
	Engine.physics_ticks_per_second = 120
	always.speed_scale = 3
	await frames(4)
	check_near(step.call(idle), whole / 2, whole / 20, "the time scale")
	check_near(step.call(physics), whole / 4, whole / 20, "the physics step")
	check_near(step.call(always), whole * 1.5, whole / 10, "its own speed")
	Engine.time_scale = 1
	Engine.physics_ticks_per_second = 60
	get_tree().paused = true
	var feet = func(): return [idle, physics, always].map(func(animator): return bone_at(animator, "LeftFoot"))
	var before = feet.call()
	await frames(3)
	check_equal(range(3).map(func(i): return before[i] == feet.call()[i]), [true, true, false], "paused")
	get_tree().paused = false


func test_a_batch_gives_what_each_node_would_alone():
	var many = []
	for i in 150:
		many.append(add_animator({"parameters/pace": i / 75.0}))
		if i % 7 == 0:
			many[i].play("wave")
	var crowd = add_crowd(150, {"follows_root_motion": false})
	var alone = []
	for i in 150:
		crowd.set_member_transform(i, Transform3D())
		crowd.restore(i, many[i].save())
		crowd.reset_physics(i)
	for i in [0, 31, 32, 98, 149]:
		alone.append([i, add_animator()])
		alone[-1][1].restore(many[i].save())
		alone[-1][1].reset_physics()
	await frames(1)
	for node in many + [crowd]:
		node.callback_mode = TendonAnimator.CALLBACK_MODE_IDLE
	await frames(20)
	for pair in alone:
		run_for(pair[1], 20 / 60.0)
		for bone in ["LeftFoot", "RightHand", "Plume3"]:
			check_near(bone_at(many[pair[0]], bone), bone_at(pair[1], bone), 1e-4, "node %d" % pair[0])
			check_near(crowd.get_joint_transform(pair[0], bone).origin, bone_at(pair[1], bone), 1e-4, "member %d" % pair[0])


func test_members_have_their_own_state_and_place():
	add_box(0.2, 100)
	await get_tree().physics_frame
	var crowd = add_crowd(3, {"ground_mask": 1})
	var events = heard(crowd, "clip_event")
	crowd.set_member_transform(1, Transform3D(Basis(Vector3.UP, PI / 2), Vector3(0, 0, 10)))
	crowd.set_parameter(1, "pace", 1)
	run_for(crowd, 2)
	check_equal([crowd.get_state(0), crowd.get_state(1)], ["idle", "move"])
	check(events.size() > 2 and events.all(func(event): return event[0] == 1), "only the walker steps")
	var place = crowd.get_member_transform(1).origin
	check(place.x > 2, "it walks the way that it faces")
	check_near(Vector2(place.y, place.z), Vector2(0.2, 10), 0.01, "on the ground")
	crowd.count = 100
	check_equal(crowd.get_member_transform(1).origin, place, "more members leave it be")


func test_characters_go_on_when_their_asset_is_loaded_again():
	var asset = load("res://character.tendon").duplicate()
	var animator = add_animator({"asset": asset})
	animator.set_parameter("pace", 1)
	run_for(animator, 0.5)
	asset.bytes = asset.bytes
	check_equal([animator.get_state(), animator.get_parameter("pace")], ["move", 1.0])


func test_members_keep_their_places_when_they_become_other_characters():
	var crowd = add_crowd(2, {"asset": load("res://character.tendon").duplicate()})
	var place = Transform3D(Basis(Vector3.UP, 1), Vector3(4, 5, 6))
	crowd.set_member_transform(1, place)
	crowd.asset.bytes = asset_of("små figurer/parts.gltf").bytes
	check(crowd.get_member_transform(1).is_equal_approx(place), "after a reload")
	crowd.asset = asset_of(HERO)
	check(crowd.get_member_transform(1).is_equal_approx(place), "with another asset")
