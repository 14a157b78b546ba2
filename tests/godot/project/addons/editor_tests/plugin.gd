@tool
extends EditorPlugin
## Runs the tests in editor.gd, if the editor was started for that.


func _ready():
	if "editor" in OS.get_cmdline_user_args():
		await get_tree().create_timer(1).timeout
		while EditorInterface.get_resource_filesystem().is_scanning():
			await get_tree().process_frame
		get_tree().quit(await load("res://suites.gd").run(self, ["editor"]))
