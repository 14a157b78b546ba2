extends "case.gd"
## Runs from the project's exported pack.


func test_the_game_has_the_blob_and_nothing_of_the_editor():
	check(not FileAccess.file_exists("res://models/character.tendon.json"), "no description")
	check(not ResourceLoader.exists("res://addons/tendon/editor/plugin.gd"), "no editor script")
	var animator = add_animator({"asset": asset_of(HERO), "autoplay": "wave"})
	animator.advance(1)
	check(bone_at(animator, "RightHand").y > 1.4, "it plays")
