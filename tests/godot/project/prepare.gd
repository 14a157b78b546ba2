extends SceneTree
## Writes the odd models, and the import settings of the others, before Godot first imports them. Its
## own clips keep every key. A model whose name begins with "humanoid" is renamed and turned by a BoneMap,
## and one that begins with "giant" is scaled.


func humanoid_map(prefix):
	var names = {"Hips": "Hips", "Spine": "Spine", "Chest": "Spine1", "UpperChest": "Spine2", "Neck": "Neck", "Head": "Head"}
	var limbs = {
		"Shoulder": "Shoulder", "UpperArm": "Arm", "LowerArm": "ForeArm", "Hand": "Hand",
		"UpperLeg": "UpLeg", "LowerLeg": "Leg", "Foot": "Foot", "Toes": "ToeBase"
	}
	for side in ["Left", "Right"]:
		for limb in limbs:
			names[side + limb] = side + limbs[limb]
	var map = BoneMap.new()
	map.profile = SkeletonProfileHumanoid.new()
	for name in names:
		map.set_skeleton_bone_name(name, prefix + names[name])
	return map


func _initialize():
	preload("odd_models.gd").write_all()
	for file in DirAccess.get_files_at("res://models"):
		if not file.get_extension() in ["glb", "gltf", "fbx"]:
			continue
		var nodes = {"PATH:AnimationPlayer": {"optimizer/enabled": false}}
		if file.begins_with("humanoid"):
			var path = "res://models/%s.tres" % file.get_basename()
			ResourceSaver.save(humanoid_map("Alpha_" if file.ends_with("fbx") else ""), path)
			for skeleton in ["PATH:Skeleton3D", "PATH:Root/Skeleton3D"]:
				nodes[skeleton] = {
					"retarget/bone_map": load(path),
					# This needs a skin, which the FBX file lacks.
					"retarget/rest_fixer/fix_silhouette/enable": file.ends_with("glb"),
					"retarget/remove_tracks/unimportant_positions": false
				}
		var settings = ConfigFile.new()
		settings.set_value("remap", "importer", "scene")
		settings.set_value("params", "_subresources", {"nodes": nodes})
		settings.set_value("params", "animation/remove_immutable_tracks", false)
		settings.set_value("params", "nodes/root_scale", 3.0 if file.begins_with("giant") else 1.0)
		settings.set_value("params", "meshes/generate_lods", false)
		settings.set_value("params", "fbx/importer", 0)  # The one that is built in.
		settings.save("res://models/%s.import" % file)
	quit()
