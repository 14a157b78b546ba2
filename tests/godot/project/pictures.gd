extends "case.gd"
## What each way of drawing shows, beside Godot's own playback. It leaves the pictures side by side
## in the folder "pictures": Godot's, through the skeleton, direct, and as a crowd.

const SIDE = 256
# Of the figure's pixels, how many may differ visibly. Edges fall a little differently.
const TOLERANCE = 0.03


func add_stage():
	var stage = SubViewport.new()
	stage.size = Vector2i(SIDE, SIDE)
	stage.own_world_3d = true
	stage.transparent_bg = true
	stage.render_target_update_mode = SubViewport.UPDATE_ALWAYS
	var light = DirectionalLight3D.new()
	light.rotation = Vector3(-0.6, 0.3, 0)
	stage.add_child(light)
	stage.add_child(Camera3D.new())
	add_child(stage)
	return stage


func box_around(model):
	var points = []
	var skeleton = find(model, "Skeleton3D")
	if skeleton == null:
		var mesh = find(model, "MeshInstance3D")
		return mesh.global_transform * mesh.get_aabb()
	for bone in skeleton.get_bone_count():
		points.append(skeleton.global_transform * skeleton.get_bone_global_pose(bone).origin)
	return points.reduce(func(box, point): return box.expand(point), AABB(points[0], Vector3.ZERO))


func shoot(stages, box):
	for stage in stages:
		var camera = find(stage, "Camera3D")
		camera.fov = 35
		camera.near = box.size.length() / 10
		camera.far = box.size.length() * 10
		camera.look_at_from_position(box.get_center() + Vector3(1, 0.4, 1.5) * box.size.length(), box.get_center())
	await frames(2)
	await RenderingServer.frame_post_draw
	return stages.map(func(stage): return stage.get_texture().get_image())


func difference(got, expected):
	var covered = 0
	var unlike = 0
	for y in SIDE:
		for x in SIDE:
			var gap = got.get_pixel(x, y) - expected.get_pixel(x, y)
			covered += int(expected.get_pixel(x, y).a > 0)
			unlike += int(Vector4(gap.r, gap.g, gap.b, gap.a).length() > 0.15)
	return float(unlike) / covered if covered > 1000 else INF


func save(images, name):
	var strip = Image.create_empty(SIDE * images.size(), SIDE, false, images[0].get_format())
	for i in images.size():
		strip.blit_rect(images[i], Rect2i(0, 0, SIDE, SIDE), Vector2i(SIDE * i, 0))
	DirAccess.make_dir_absolute("res://pictures")
	strip.save_png("res://pictures/%s.png" % name)


func test_each_way_draws_what_godot_does():
	for file in model_files():
		var stages = [add_stage(), add_stage(), add_stage(), add_stage()]
		var reference = add_model(file, stages[0])
		var mesh = find(reference, "MeshInstance3D")
		if mesh == null:
			continue
		# Tendon makes normals for a mesh that has none, and Godot does not.
		if file == "Fox.glb":
			for stage in stages:
				stage.debug_draw = Viewport.DEBUG_DRAW_UNSHADED
		var moment = pose_by_godot(reference, asset_of(file), 0.45)
		for output in 2:
			var animator = add_animator(settings_for(file).merged({"output": output}), file, stages[1 + output])
			animator.play(moment[0])
			animator.advance(moment[1])
		# The member that is seen is not the first, and the others are far away.
		var crowd = add_crowd(40, {"asset": asset_of(file), "model": load("res://models/" + file)}, stages[3])
		for member in 40:
			crowd.set_member_transform(member, Transform3D(Basis().scaled(Vector3.ONE * (3 if file.begins_with("giant") else 1)), Vector3.UP * (0.0 if member == 37 else 1e4)))
		crowd.play(37, moment[0])
		crowd.advance(moment[1])
		var images = await shoot(stages, box_around(reference))
		save(images, file.get_basename())
		var gaps = images.slice(1).map(func(image): return snappedf(difference(image, images[0]), 0.001))
		print("       %s: %s of its pixels differ" % [file, gaps])
		# A crowd shows no blend shapes.
		var ways = 3 if find(reference, "Skeleton3D") else 2
		check(gaps.slice(0, ways).max() < TOLERANCE, "%s: %s" % [file, gaps])
		for stage in stages:
			stage.free()


func test_a_change_shows_at_once_however_the_node_runs():
	var stages = [add_stage(), add_stage(), add_stage(), add_stage()]
	var settings = {"asset": asset_of(HERO), "autoplay": "wave"}
	var reference = add_animator(settings, HERO, stages[0])
	var switched = [add_animator(settings, HERO, stages[1]), add_animator(settings.merged({"output": 1}), HERO, stages[2])]
	var crowd = add_crowd(1, settings, stages[3])
	for node in switched + [reference, crowd]:
		node.advance(0.5)
	await frames(1)
	for animator in switched:
		animator.output = 1 - animator.output
	for node in switched + [reference, crowd]:
		node.advance(0.5)
	crowd.callback_mode = TendonCrowd.CALLBACK_MODE_IDLE
	crowd.active = false
	crowd.count = 2
	await frames(1)
	crowd.set_member_transform(1, Transform3D(Basis(), Vector3.UP * 1e4))
	var images = await shoot(stages, box_around(reference.get_parent()))
	save(images, "changes")
	var gaps = images.slice(1).map(func(image): return difference(image, images[0]))
	check(gaps.max() < TOLERANCE, str(gaps))


func test_a_crowd_has_the_assets_materials_or_a_shader_of_its_own():
	var stages = [add_stage(), add_stage(), add_stage()]
	var reference = add_model(HERO, stages[0])
	var moment = pose_by_godot(reference, asset_of(HERO), 0.2)
	var white = ShaderMaterial.new()
	white.shader = Shader.new()
	white.shader.code = """shader_type spatial;
render_mode unshaded;
#include "res://addons/tendon/skinning.gdshaderinc"
void vertex() {
	TENDON_SKIN
}"""
	var repainted = load("res://models/" + HERO).instantiate()
	for mesh in repainted.find_children("*", "MeshInstance3D"):
		mesh.material_override = white
	var scene = PackedScene.new()
	scene.pack(repainted)
	repainted.free()
	for crowd in [add_crowd(1, {"asset": asset_of(HERO)}, stages[1]), add_crowd(1, {"asset": asset_of(HERO), "model": scene}, stages[2])]:
		crowd.play(0, moment[0])
		crowd.advance(moment[1])
	var images = await shoot(stages, box_around(reference))
	save(images, "materials")
	check(difference(images[1], images[0]) < TOLERANCE, "the asset's own")
	for y in SIDE:
		for x in SIDE:
			if images[0].get_pixel(x, y).a > 0:
				images[0].set_pixel(x, y, Color.WHITE)
	check(difference(images[2], images[0]) < TOLERANCE, "a shader's")
