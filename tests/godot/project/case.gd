@tool
extends Node3D
## What every test has. One fails if a check does, if it checks nothing, or if Godot's log gets an
## error or a warning that it did not expect.

const HERO = "character.glb"

var _log = preload("log.gd").new()
var _faults = []
var _checks = 0


func run(method):
	OS.add_logger(_log)
	await call(method)
	OS.remove_logger(_log)
	return _faults + _log.messages + ([] if _checks > 0 else ["it checked nothing"])


func check(holds, what):
	_checks += 1
	if not holds:
		_faults.append(what)


func check_equal(got, expected, what = ""):
	check(got == expected, "%s: got %s, expected %s" % [what, got, expected])


func check_near(got, expected, tolerance, what = ""):
	var error = absf(got - expected) if got is float else got.distance_to(expected)
	check(error <= tolerance, "%s: got %s, expected %s within %s" % [what, got, expected, tolerance])


func check_logged(text):
	check(_log.take(text), 'the log has no "%s"' % text)


func frames(count):
	for i in count:
		await get_tree().process_frame


## The models to compare. Other people's are there only if the folder with them was.
func model_files():
	var files = Array(DirAccess.get_files_at("res://models"))
	return files.filter(func(file): return file.get_extension() in ["glb", "gltf", "fbx"])


func asset_of(file):
	return load("res://models/%s.tendon" % file.get_basename())


func add_model(file = HERO, parent = self):
	var model = load("res://models/" + file).instantiate()
	parent.add_child(model)
	return model


func find(root, type):
	var found = root.find_children("*", type, true, false)
	return found[0] if found else null


## The project's character with its Animator, IK and springs, unless the settings say otherwise.
func add_animator(settings = {}, file = HERO, parent = self):
	var model = add_model(file, parent)
	var animator = TendonAnimator.new()
	animator.asset = load("res://character.tendon")
	animator.callback_mode = TendonAnimator.CALLBACK_MODE_MANUAL
	for setting in settings:
		animator.set(setting, settings[setting])
	model.add_child(animator)
	return animator


func add_crowd(count, settings = {}, parent = self):
	var crowd = TendonCrowd.new()
	crowd.asset = load("res://character.tendon")
	crowd.callback_mode = TendonCrowd.CALLBACK_MODE_MANUAL
	crowd.count = count
	for setting in settings:
		crowd.set(setting, settings[setting])
	parent.add_child(crowd)
	return crowd


func add_box(top, size, centre = Vector3.ZERO):
	var box = StaticBody3D.new()
	var shape = CollisionShape3D.new()
	shape.shape = BoxShape3D.new()
	shape.shape.size = Vector3(size, 1, size)
	box.add_child(shape)
	box.position = centre + Vector3(0, top - 0.5, 0)
	add_child(box)


func run_for(node, seconds):
	for i in roundi(seconds * 60):
		node.advance(1.0 / 60)


## Where Godot has one of the bones that an animator drives.
func bone_at(animator, bone):
	var skeleton = find(animator.get_parent(), "Skeleton3D")
	return skeleton.global_transform * skeleton.get_bone_global_pose(skeleton.find_bone(bone)).origin


func bone_points(model):
	var points = []
	for skeleton in model.find_children("*", "Skeleton3D", true, false):
		for bone in skeleton.get_bone_count():
			points.append(skeleton.global_transform * skeleton.get_bone_global_pose(bone))
	return points


func shape_weights(model):
	var weights = []
	for mesh in model.find_children("*", "MeshInstance3D", true, false):
		for shape in mesh.get_blend_shape_count():
			weights.append(mesh.get_blend_shape_value(shape))
	return weights


func worst_bone_error(got, expected):
	var size = 0.0
	for bone in expected:
		size = maxf(size, bone.origin.distance_to(expected[0].origin))
	var worst = 0.0
	for i in expected.size():
		worst = maxf(worst, got[i].origin.distance_to(expected[i].origin) / maxf(size, 1e-6))
		for axis in 3:
			var tip = got[i].basis[axis].distance_to(expected[i].basis[axis]) / expected[i].basis[axis].length()
			worst = maxf(worst, tip / 10)
	return worst


## Poses a model by Godot's own player. Returns the clip as Tendon names it, and the time.
func pose_by_godot(model, asset, fraction):
	var player = find(model, "AnimationPlayer")
	var clips = asset.get_clip_names()
	var clip = "run" if "run" in clips else clips[-1]
	var names = Array(player.get_animation_list())
	names.sort_custom(func(a, b): return player.get_animation(a).length > player.get_animation(b).length)
	var alike = names.filter(func(name): return name.validate_node_name() == clip.validate_node_name())
	# Godot keeps 30 keys a second.
	var seconds = floorf(asset.get_clip_duration(clip) * fraction * 30) / 30
	player.play(alike[0] if alike else names[0], 0)
	player.seek(seconds, true)
	player.pause()
	return [clip, seconds]


func settings_for(file):
	var settings = {"asset": asset_of(file)}
	if ResourceLoader.exists("res://models/%s.tres" % file.get_basename()):
		settings.bone_map = load("res://models/%s.tres" % file.get_basename())
	return settings
