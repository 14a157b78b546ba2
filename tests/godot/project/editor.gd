@tool
extends "case.gd"
## Runs inside the editor.

const DESCRIPTION = "res://models/character.tendon.json"


func save_description(text):
	var file = FileAccess.open(DESCRIPTION, FileAccess.WRITE)
	file.store_string(text)
	file.close()
	EditorInterface.get_resource_filesystem().update_file(DESCRIPTION)
	await frames(5)


func open_scene(file, settings):
	var path = "res://%s.tscn" % file.get_basename()
	FileAccess.open(path, FileAccess.WRITE).store_string("""[gd_scene format=3]
[ext_resource type="PackedScene" path="res://models/%s" id="model"]
[ext_resource type="TendonAsset" path="res://character.tendon" id="asset"]
[node name="Scene" type="Node3D"]
[node name="Model" parent="." instance=ExtResource("model")]
[node name="Animator" type="TendonAnimator" parent="Model"]
asset = ExtResource("asset")
%s
[editable path="Model"]""" % [file, settings])
	EditorInterface.open_scene_from_path(path)
	await frames(5)
	return find(EditorInterface.get_edited_scene_root(), "TendonAnimator")


func test_saving_a_description_compiles_it_and_shows_its_messages():
	var animator = add_animator({"asset": asset_of(HERO)})
	await save_description('// Hurry.\n{"animator": {"parameters": {"haste": 0.5}, "layers": {"body": {"states": {"go": {"clip": "run", "speed": "haste"}}}}}}')
	check_equal(animator.get_parameter("haste"), 0.5, "the open scene has the new blob")
	await save_description('{\n  "clips": {"wlak": {}}}')
	check_logged('res://models/character.tendon.json:2:13: error: ')
	check_equal(animator.get_parameter("haste"), 0.5, "it keeps the last good one")
	await save_description("{}")
	check_equal(animator.get("parameters/haste"), null)


func test_a_comment_gives_the_command_its_flags():
	var asset = asset_of(HERO)
	await save_description("\ufeff// flags: --frames=0:6\r\n{}\r\n")
	check(asset.get_clip_duration("wave") < 0.3, "the clips are cut")
	await save_description("// flags: --no-such-flag\n{}")
	check_logged("--no-such-flag")
	await save_description("{}")
	check(asset.get_clip_duration("wave") > 1, "they are whole again")


func test_a_missing_command_is_explained():
	var settings = EditorInterface.get_editor_settings()
	settings.set_setting("tendon/command", "no-such-program")
	await save_description("{ }")
	check_logged('cannot run "no-such-program"')
	_log.take("no-such-program")  # Godot may say so too.
	DirAccess.remove_absolute(DESCRIPTION.get_basename())
	settings.set_setting("tendon/command", "tendon")
	await frames(5)
	check(FileAccess.file_exists(DESCRIPTION.get_basename()), "it is compiled once the setting is mended")


func test_a_fresh_checkout_needs_no_command():
	var settings = EditorInterface.get_editor_settings()
	settings.set_setting("tendon/command", "no-such-program")
	DirAccess.remove_absolute("res://.godot/tendon/%s.stamp" % DESCRIPTION.md5_text())
	await save_description("{}")
	check_logged("character.tendon is used as it is")
	_log.take("no-such-program")  # Godot may say so too.
	settings.set_setting("tendon/command", "tendon")


func test_a_file_that_a_source_names_is_watched():
	var asset = asset_of("små figurer/顔.gltf")
	check_equal(asset.get_clip_duration("move"), 1.0)
	preload("odd_models.gd").write_key_times(2)
	await save_description("{}")
	check_equal(asset.get_clip_duration("move"), 2.0)


func test_the_pose_shows_but_is_not_saved():
	var animator = await open_scene(HERO, 'callback_mode = 0\nautoplay = "point"')
	var before = bone_at(animator, "RightHand")
	await get_tree().create_timer(0.7).timeout
	check(bone_at(animator, "RightHand").distance_to(before) > 0.1, "it moves")
	EditorInterface.save_scene_as("res://character.tscn", false)
	var saved = FileAccess.get_file_as_string("res://character.tscn")
	check("autoplay" in saved and not "bones/" in saved, saved.left(1000))


func test_the_bone_map_comes_from_the_import_settings():
	var animator = await open_scene("humanoid.glb", "")
	check(animator.bone_map != null, "it is filled in")
	check_equal(animator.get_warnings(), PackedStringArray())
