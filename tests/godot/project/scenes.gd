extends "case.gd"
## What a game does to its nodes while they play.

const IDLE = TendonAnimator.CALLBACK_MODE_IDLE
const POSE = TendonAnimator.DETAIL_POSE


func check_same_pose(got, expected, what, tolerance = 1e-4):
	for bone in ["LeftFoot", "RightHand", "Plume3"]:
		check_near(bone_at(got, bone), bone_at(expected, bone), tolerance, "%s, %s" % [what, bone])


func test_the_manuals_example_plays():
	var example = load("res://example.gd").new()
	var animator = add_animator({"name": "TendonAnimator", "callback_mode": IDLE}, HERO, example)
	animator.get_parent().name = "Hero"
	add_child(example)
	await frames(3)
	check_equal(animator.get_root_motion().origin, Vector3.ZERO, "it stands")
	Input.action_press("ui_up")
	await frames(20)
	Input.action_release("ui_up")
	check(animator.get_root_motion().origin.z > 0.03, "it runs")


func test_typed_scripts_get_what_untyped_ones_do():
	var animator: TendonAnimator = add_animator()
	var crowd: TendonCrowd = add_crowd(1)
	var asset := animator.asset
	var references := asset.get_reference_count()
	for i in 3:
		animator.asset = null
		animator.asset = asset
		check(animator.get_asset() == asset and animator.bone_map == null, "objects")
	check_equal(asset.get_reference_count(), references, "references")
	animator.blend({"walk": 1.0}, 0.0, 1.0, TendonAnimator.WRAP_LOOP)
	animator.reach_for(0, Vector3.UP, 1.0, Quaternion.IDENTITY)
	animator.reach_for(1, Vector3.UP, 1.0, null)
	animator.advance(0.1)
	crowd.set_member_transform(0, Transform3D(Basis(), Vector3.ONE))
	var untyped = animator
	check_equal(animator.get_joint_transform("Head"), untyped.get_joint_transform(&"Head"))
	check_equal([animator.get_state(0), animator.save()], [untyped.get_state(), untyped.save()])
	check(animator.restore(animator.save()) and "walk" in asset.get_clip_names(), "a bool, and names")
	check_near(crowd.get_member_transform(0).origin, Vector3.ONE, 1e-6)


func test_properties_may_be_set_in_any_order():
	var settings = {
		"asset": load("res://character.tendon"), "parameters/pace": 2.0, "detail": POSE,
		"speed_scale": 0.5, "autoplay": "wave", "count": 2, "callback_mode": TendonCrowd.CALLBACK_MODE_MANUAL
	}
	var names = settings.keys()
	var hands = []
	for turn in names.size():
		names.push_back(names.pop_front())
		var crowd = TendonCrowd.new()
		for setting in names:
			crowd.set(setting, settings[setting])
		add_child(crowd)
		crowd.advance(2)
		hands.append(crowd.get_joint_transform(1, "RightHand").origin)
		check_equal([crowd.get_parameter(1, "pace"), hands[-1]], [2.0, hands[0]], str(names))
	check(hands[0].y > 1.4, "the hand is up")


func test_a_copy_has_the_settings_and_a_state_of_its_own():
	var first = add_animator({"parameters/pace": 2, "detail": POSE})
	var model = first.get_parent().duplicate(DUPLICATE_SIGNALS | DUPLICATE_SCRIPTS)
	add_child(model)
	var second = find(model, "TendonAnimator")
	run_for(first, 0.3)
	check(bone_at(first, "LeftFoot").distance_to(bone_at(second, "LeftFoot")) > 0.1, "only one has moved")
	run_for(second, 0.3)
	check_same_pose(second, first, "the copy")


func test_scenes_load_on_threads_and_replace_each_other():
	var stage = Node3D.new()
	add_animator({"callback_mode": IDLE, "autoplay": "wave", "asset": asset_of(HERO)}, HERO, stage).name = "Animator"
	stage.get_child(0).owner = stage
	find(stage, "TendonAnimator").owner = stage
	var scene = PackedScene.new()
	scene.pack(stage)
	stage.free()
	ResourceSaver.save(scene, "user://stage.tscn")
	for i in 2:
		# Godot 4.6's load_threaded_request leaks now and then, with any scene.
		var thread = Thread.new()
		thread.start(ResourceLoader.load.bind("user://stage.tscn", "", ResourceLoader.CACHE_MODE_IGNORE_DEEP))
		while thread.is_alive():
			await frames(1)
		get_tree().change_scene_to_packed(thread.wait_to_finish())
		await frames(60)
		check(bone_at(find(get_tree().current_scene, "TendonAnimator"), "RightHand").y > 1.4, "the hand is up")
	get_tree().unload_current_scene()


func test_scripts_on_sub_threads_may_control_their_characters():
	var script = GDScript.new()
	script.source_code = 'extends TendonAnimator\nfunc _process(_delta):\n\tplay("wave")\n\tget_joint_transform("Head")'
	script.reload()
	var animators = []
	for i in 8:
		animators.append(add_animator({"script": script, "callback_mode": IDLE}))
		animators[i].get_parent().process_thread_group = PROCESS_THREAD_GROUP_SUB_THREAD
	await frames(60)
	for animator in animators:
		check(bone_at(animator, "RightHand").y > 1.4, "the hand is up")


func test_one_that_comes_back_elsewhere_brings_its_feet():
	var pooled = add_animator({"autoplay": "stand"})
	var fresh = add_animator({"autoplay": "stand"})
	run_for(pooled, 0.5)
	remove_child(pooled.get_parent())
	for animator in [pooled, fresh]:
		animator.get_parent().position.x = 0.3
	add_child(pooled.get_parent())
	for animator in [pooled, fresh]:
		run_for(animator, 0.05)
	check_same_pose(pooled, fresh, "from the pool")


func test_a_node_follows_its_new_parent():
	var animator = add_animator({"autoplay": "wave", "detail": POSE})
	var left = find(animator.get_parent(), "Skeleton3D")
	animator.advance(1)
	animator.reparent(add_model())
	animator.advance(0)
	check(bone_at(animator, "RightHand").y > 1.4, "the new model waves")
	var arm = left.find_bone("RightArm")
	check(left.get_bone_pose(arm).is_equal_approx(left.get_bone_rest(arm)), "the old one rests")


func test_a_model_may_be_swapped_for_another():
	var animator = add_animator({"autoplay": "wave"})
	var model = animator.get_parent()
	animator.reparent(self)
	animator.advance(0.5)
	model.free()
	add_model()
	animator.advance(0.5)
	check(bone_at(animator, "RightHand").y > 1.4, "the new model waves")


func test_it_takes_back_a_model_that_something_else_has_posed():
	var lent = add_animator({"autoplay": "walk"})
	var kept = add_animator({"autoplay": "walk"})
	for animator in [lent, kept]:
		animator.advance(0.1)
	lent.active = false
	var skeleton = find(lent.get_parent(), "Skeleton3D")
	skeleton.set_bone_pose_position(skeleton.find_bone("Head"), Vector3.ONE)
	skeleton.set_bone_pose_scale(skeleton.find_bone("LeftLeg"), Vector3.ONE * 2)
	lent.active = true
	for animator in [lent, kept]:
		animator.advance(0.1)
	check_same_pose(lent, kept, "after a cutscene")


func test_modifiers_work_on_top_of_this_frames_pose():
	var animator = add_animator({"autoplay": "run", "callback_mode": IDLE})
	var skeleton = find(animator.get_parent(), "Skeleton3D")
	var look = LookAtModifier3D.new()
	skeleton.add_child(look)
	look.bone_name = "Head"
	look.target_node = look.get_path_to(self)
	var seen = []
	skeleton.skeleton_updated.connect(func():
		var head = skeleton.get_bone_global_pose(skeleton.find_bone("Head"))
		var turn = (skeleton.global_transform * head).basis.get_rotation_quaternion()
		seen.append([
			bone_at(animator, "LeftFoot").distance_to(animator.get_joint_transform("LeftFoot").origin),
			turn.angle_to(animator.get_joint_transform("Head").basis.get_rotation_quaternion())
		]))
	await frames(10)
	check(seen.size() > 5 and seen[-1][0] < 1e-4 and seen[-1][1] > 0.2, str(seen))


func test_a_ragdoll_takes_over_and_gives_back():
	var animator = add_animator({"autoplay": "run", "callback_mode": IDLE})
	var skeleton = find(animator.get_parent(), "Skeleton3D")
	var ragdoll = PhysicalBoneSimulator3D.new()
	var hips = PhysicalBone3D.new()
	var shape = CollisionShape3D.new()
	shape.shape = SphereShape3D.new()
	hips.set("bone_name", "Hips")
	hips.add_child(shape)
	skeleton.add_child(ragdoll)
	ragdoll.add_child(hips)
	var heights = []
	skeleton.skeleton_updated.connect(func(): heights.append(bone_at(animator, "Head").y))
	await frames(5)
	ragdoll.physical_bones_start_simulation()
	await frames(40)
	check(heights[-1] < 0, "it falls")
	ragdoll.physical_bones_stop_simulation()
	await frames(3)
	check(heights[-1] > 1.2, "it runs again")


func test_one_that_grows_from_nothing_ends_up_as_any_other():
	var grown = add_animator({"autoplay": "stand"})
	var whole = add_animator({"autoplay": "stand"})
	grown.gaze_at(Vector3.ONE)
	whole.gaze_at(Vector3.ONE)
	for step in 11:
		grown.get_parent().scale = Vector3.ONE * step / 10.0
		grown.advance(1.0 / 60)
	for animator in [grown, whole]:
		run_for(animator, 4)
	check_same_pose(grown, whole, "full size", 0.02)


func test_feet_forget_the_ground_when_the_rays_stop():
	add_box(0.2, 20)
	await get_tree().physics_frame
	var flat = add_animator({"autoplay": "stand"})
	var found = add_animator({"autoplay": "stand", "ground_mask": 1})
	run_for(found, 1)
	found.ground_mask = 0
	for animator in [flat, found]:
		run_for(animator, 1)
	check_near(bone_at(found, "LeftFoot"), bone_at(flat, "LeftFoot"), 0.01)


func test_a_moved_and_turned_crowd_finds_the_ground_in_its_own_space():
	add_box(1.2, 10, Vector3(30, 0, 0))
	await get_tree().physics_frame
	var crowd = add_crowd(1, {"ground_mask": 1, "autoplay": "walk"})
	crowd.transform = Transform3D(Basis(Vector3.UP, PI / 2).scaled(Vector3.ONE * 2), Vector3(27, 1, 0))
	run_for(crowd, 1)
	var place = crowd.global_transform * crowd.get_member_transform(0).origin
	check(place.x > 29, "it walks the way that the crowd faces")
	check_near(Vector2(place.y, place.z), Vector2(1.2, 0), 0.01)


func test_a_handler_may_free_the_model_of_its_own_node():
	var calls = []
	for output in 2:
		var animator = add_animator({"autoplay": "run", "callback_mode": IDLE, "output": output})
		animator.clip_event.connect(func(...unused):
			calls.append(output)
			animator.get_parent().free())
	await frames(40)
	check_equal([calls, get_child_count()], [[0, 1], 0])
	for output in 2:
		check_logged("while a signal is being emitted")  # Godot says so of any node.
