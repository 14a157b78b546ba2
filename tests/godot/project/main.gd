extends SceneTree
## Runs the tests of the scripts that are named after "--".


func _initialize():
	await process_frame
	quit(await load("res://suites.gd").run(root, OS.get_cmdline_user_args()))
