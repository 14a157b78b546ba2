extends "case.gd"
## Models that are hard to pair, which odd_models.gd writes.

const FOLDER = "små figurer/"


func add_playing(file):
	var animator = add_animator({"asset": asset_of(FOLDER + file)}, FOLDER + file)
	animator.play(animator.asset.get_clip_names()[0], 0)
	animator.advance(0.8)
	return animator


func check_beside_godot(file):
	var animator = add_playing(file)
	var reference = add_model(FOLDER + file)
	var at_rest = bone_points(reference)
	pose_by_godot(reference, animator.asset, 0.801)
	check(worst_bone_error(at_rest, bone_points(reference)) > 0.05, "the clip moves it")
	check_near(worst_bone_error(bone_points(animator.get_parent()), bone_points(reference)), 0.0, 0.002)
	return animator


func test_joints_without_names_are_told_apart():
	check_equal(check_beside_godot("no names.gltf").get_warnings(), PackedStringArray())


func test_a_bone_takes_the_scale_of_its_joints_helper():
	var animator = add_playing("stretch.fbx")
	var skeleton = find(animator.get_parent(), "Skeleton3D")
	var pose_of = func(bone): return skeleton.global_transform * skeleton.get_bone_global_pose(skeleton.find_bone(bone))
	check_near(animator.get_joint_transform("Arm.scale").origin, Vector3.UP, 1e-3, "the asset has a helper")
	check_near(pose_of.call("Arm").basis.get_scale(), Vector3(1, 2.6, 1), 0.01, "the arm is stretched")
	check_near(pose_of.call("Hand").origin, Vector3(0, 3.6, 0), 0.01, "the hand is at its end")
	check_near(pose_of.call("Hand").basis.get_scale(), Vector3.ONE, 0.01, "and keeps its size")
	check_equal(animator.get_warnings(), PackedStringArray())


func test_a_helper_that_has_a_bone_keeps_its_scale():
	check_equal(check_beside_godot("helper.gltf").get_warnings(), PackedStringArray())


func test_only_parts_that_move_without_a_bone_are_a_warning():
	var animator = check_beside_godot("parts.gltf")
	check_logged('only bones are animated here: "Propeller".')
	check_equal(animator.get_warnings().size(), 1)


func test_shapes_may_differ_only_in_punctuation():
	var weights = shape_weights(add_playing("顔.gltf").get_parent())
	check_near(Vector2(weights[0], weights[1]), Vector2(0.8, 0.2), 0.01)


func test_a_rider_is_no_part_of_its_mount():
	var mount = add_animator()
	var saddle = BoneAttachment3D.new()
	find(mount.get_parent(), "Skeleton3D").add_child(saddle)
	var skeleton = find(add_model(HERO, saddle), "Skeleton3D")
	var face = find(add_model(FOLDER + "顔.gltf", skeleton), "MeshInstance3D")
	face.skeleton = face.get_path_to(skeleton)
	check_equal(mount.get_warnings(), PackedStringArray())
	add_model(HERO, mount.get_parent())
	mount.pair_again()
	check("several" in "".join(mount.get_warnings()), "one beside it is another matter")


func test_what_the_next_asset_lacks_goes_back_to_rest():
	var figure = add_playing("helper.gltf")
	var face = add_playing("顔.gltf")
	for animator in [figure, face]:
		animator.asset = load("res://character.tendon")
		animator.get_warnings()
	check_near(bone_at(figure, "Hand"), Vector3.UP, 1e-5)
	check_equal(shape_weights(face.get_parent()), [0.0, 0.0])
