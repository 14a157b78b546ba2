extends "case.gd"
## Bones and blend shapes, beside Godot's own playback of the same files.

# Of the figure's size. Both sides drop keys within a tolerance of their own.
const TOLERANCE = 0.005


func test_bones_and_blend_shapes_are_where_godot_puts_them():
	for file in model_files():
		var reference = add_model(file)
		var animator = add_animator(settings_for(file), file)
		var model = animator.get_parent()
		var at_rest = [bone_points(model), shape_weights(model)]
		var worst = 0.0
		var has_moved = false
		for fraction in [0.2, 0.45, 0.8]:
			var moment = pose_by_godot(reference, animator.asset, fraction)
			animator.stop(0)
			animator.play(moment[0], 0)
			animator.advance(moment[1])
			worst = maxf(worst, worst_bone_error(bone_points(model), bone_points(reference)))
			var weights = shape_weights(reference)
			for i in weights.size():
				check_near(shape_weights(model)[i], weights[i], 0.02, "%s, shape %d" % [file, i])
			has_moved = has_moved or at_rest != [bone_points(model), shape_weights(model)]
		print("       %s: bones within %.5f of its size" % [file, worst])
		check(worst < TOLERANCE, "%s: a bone is off by %f of its size" % [file, worst])
		check(has_moved, file + " did not move")
		if file.begins_with("humanoid"):
			check(find(model, "Skeleton3D").find_bone("LeftUpperArm") >= 0, file + " was not renamed")
		check_equal(animator.get_warnings(), PackedStringArray(), file)


func test_what_cannot_be_paired_is_a_warning():
	var animator = add_animator()
	var skeleton = find(animator.get_parent(), "Skeleton3D")
	check_equal(animator.get_warnings(), PackedStringArray())
	skeleton.set_bone_name(skeleton.find_bone("LeftHand"), "Paw")
	animator.pair_again()
	var warnings = animator.get_warnings()
	check(warnings.size() == 2 and '"Paw"' in warnings[0] and '"LeftHand"' in warnings[1], str(warnings))


func test_a_renamed_skeleton_asks_for_its_bone_map():
	var animator = add_animator({}, "humanoid.glb")
	animator.advance(0)
	check_logged("choose it as this node's bone_map")
	check_logged("LeftArm")


func test_another_figure_is_a_warning():
	var animator = add_animator()
	var skeleton = find(animator.get_parent(), "Skeleton3D")
	for mesh in skeleton.find_children("*", "MeshInstance3D", true, false):
		mesh.free()
	var shin = skeleton.find_bone("LeftLeg")
	skeleton.set_bone_rest(shin, skeleton.get_bone_rest(shin).translated(Vector3(0.3, 0.3, 0.3)))
	check("proportions" in "".join(animator.get_warnings()), str(animator.get_warnings()))


func test_a_node_with_nothing_to_animate_says_so():
	var animator = TendonAnimator.new()
	add_child(animator)
	check("asset" in animator.get_warnings()[0], "no asset")
	animator.asset = load("res://character.tendon")
	check("no Skeleton3D" in animator.get_warnings()[0], "no skeleton")
	animator.set("autoplay", "wlak")
	check('"wlak"' in animator.get_warnings()[1], "no such clip")


func test_an_attachment_follows_its_bone():
	var animator = add_animator()
	var attachment = BoneAttachment3D.new()
	attachment.bone_name = "RightHand"
	attachment.add_child(MeshInstance3D.new())
	find(animator.get_parent(), "Skeleton3D").add_child(attachment)
	animator.get_parent().position = Vector3(3, 0, 1)
	animator.play("wave")
	animator.advance(1)
	await frames(2)
	check_near(attachment.global_position, animator.get_joint_transform("RightHand").origin, 1e-4)
	check(attachment.global_position.y > 1.4, "the hand is up")
	animator.output = TendonAnimator.OUTPUT_RENDERING_SERVER
	check("attachments" in animator.get_warnings()[0], "they need the skeleton")
