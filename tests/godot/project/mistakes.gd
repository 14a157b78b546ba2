extends "case.gd"
## A mistake gives an error in the log, and all else goes on.


func test_a_wrong_argument_is_named():
	var animator = add_animator()
	var crowd = add_crowd(2)
	var bare = add_animator({"asset": asset_of(HERO)})
	var empty = TendonAnimator.new()
	var mistakes = [
		[animator.play.bind("wlak"), 'play: there is no clip "wlak"; the asset has "walk"'],
		[animator.play.bind("walk", -1), "fade must be 0 or more"],
		[animator.play.bind("walk", 0, NAN), "speed is not finite"],
		[animator.play.bind("walk", 0, 1, 9), "no wrap mode 9"],
		[animator.blend.bind({}), "needs a weight above 0"],
		[animator.blend.bind({"walk": NAN}), "the weight of walk"],
		[animator.blend.bind({"walk": "much"}), "expected float, but got String"],
		[animator.set_parameter.bind("speed", 1), 'no parameter "speed"; the asset has "pace"'],
		[animator.set.bind("parameters/pace", INF), "not finite"],
		[animator.play_state.bind("fly"), 'no state "fly"'],
		[animator.play_slot.bind("wave", 2), "no layer 2; the last is 1"],
		[animator.get_state.bind(-1), "no layer -1"],
		[animator.steer.bind(Vector3.ONE), "matching"],
		[animator.gaze_at.bind(Vector3(NAN, 0, 0)), "target is not finite"],
		[animator.reach_for.bind(2, Vector3.ZERO), "no hand 2"],
		[animator.reach_for.bind(0, Vector3.ZERO, 1, "up"), "expected Quaternion"],
		[animator.set_ground.bind(5, Vector3.ZERO), "no foot 5"],
		[animator.get_joint_transform.bind("Tail"), 'no joint "Tail"'],
		[animator.get_channel.bind("smile"), 'no channel "smile"'],
		[animator.restore.bind({}), "not what save() gave"],
		[animator.restore.bind({"character": PackedByteArray([1]), "mixes": [], "fade": 0}), "damaged"],
		[animator.restore.bind({"character": 1, "mixes": [[]]}), "expected"],
		[animator.advance.bind(-1), "0 or more"],
		[animator.set_asset.bind(Image.new()), "not a TendonAsset"],
		[animator.set_bone_map.bind(Image.new()), "not a BoneMap"],
		[animator.set_speed_scale.bind(-1), "backward"],
		[crowd.play.bind(2, "walk"), "no member 2"],
		[crowd.set_count.bind(-1), "from 0 to"],
		[crowd.set_model.bind(Image.new()), "not a PackedScene"],
		[bare.set_parameter.bind("pace", 1), "no Animator"],
		[bare.gaze_at.bind(Vector3.ONE), "no gaze 0; there are none"],
		[empty.play.bind("walk"), "no asset"],
		[empty.advance.bind(1), "not in the scene tree"],
	]
	for mistake in mistakes:
		mistake[0].call()
		check_logged(mistake[1])
	TendonAsset.new().duplicate().get_clip_names()
	check_logged("the asset is empty")
	empty.free()
	animator.advance(0.1)
	check(bone_at(animator, "Head").is_finite(), "it goes on")


func test_extreme_numbers_leave_a_pose():
	var animator = add_animator()
	var crowd = add_crowd(1)
	animator.play("walk", 1e30, -1e30)
	animator.gaze_at(Vector3.ONE * 1e8, -5)
	animator.reach_for(0, Vector3.ZERO, 7)
	crowd.set_member_transform(0, Transform3D().scaled(Vector3.ZERO))
	for node in [animator, crowd]:
		node.advance(0.1)
	animator.get_parent().scale = Vector3(-1, 1, 1)
	animator.advance(0.1)
	check(bone_at(animator, "Head").is_finite(), "the head is somewhere")


func test_a_damaged_blob_is_refused_with_its_cause():
	var bytes = FileAccess.get_file_as_bytes("res://character.tendon")
	var flipped = bytes.duplicate()
	flipped[5000] ^= 1
	for damage in [[bytes.slice(0, 3000), "cut short"], [flipped, "checksum"], [PackedByteArray(), "blob"]]:
		var file = FileAccess.open("user://damaged.tendon", FileAccess.WRITE)
		file.store_buffer(damage[0])
		file.close()
		check(ResourceLoader.load("user://damaged.tendon") == null, "nothing is loaded")
		check(_log.messages.any(func(message): return "damaged.tendon: " in message and damage[1] in message), str(_log.messages))
		_log.messages.clear()


func test_a_missing_blob_is_not_called_damaged():
	check(ResourceLoader.load("user://missing.tendon") == null, "nothing is loaded")
	check(_log.messages.size() > 0 and not "blob" in str(_log.messages), str(_log.messages))
	_log.messages.clear()


func test_a_freed_skeleton_is_reported_once():
	for output in [TendonAnimator.OUTPUT_SKELETON, TendonAnimator.OUTPUT_RENDERING_SERVER]:
		var animator = add_animator({"output": output})
		animator.advance(0.1)
		find(animator.get_parent(), "Skeleton3D").free()
		run_for(animator, 0.1)
		check_logged("its Skeleton3D has been freed")


func test_a_handler_may_free_or_change_any_node():
	var settings = {"callback_mode": TendonAnimator.CALLBACK_MODE_IDLE, "autoplay": "run"}
	var first = add_animator(settings)
	var second = add_animator(settings)
	var crowd = add_crowd(70, settings)
	var calls = []
	first.clip_event.connect(func(...unused):
		calls.append("first")
		second.get_parent().free()
		first.asset = null)
	crowd.clip_event.connect(func(member, ...unused):
		calls.append(member)
		crowd.count = 0)
	await frames(10)
	check_equal(calls, ["first", 0], "members that are gone are not heard from")
