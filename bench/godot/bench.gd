extends SceneTree
## Times Godot's whole frame, by the clock, with many characters that each blend a walk and a run at
## a time of their own. The ways take turns, so that a busy moment of the machine falls on them all.

const COUNT := 300
const ROUNDS := 15
const WARM_FRAMES := 10
const TIMED_FRAMES := 30

var _model: PackedScene = load("res://character.glb")
var _asset: TendonAsset = load("res://character.tendon")


func _initialize() -> void:
	var scenes: Dictionary[String, Node3D] = {
		"AnimationTree": _many(_add_tree),
		"skeleton": _many(_add_animator.bind(TendonAnimator.OUTPUT_SKELETON)),
		"direct": _many(_add_animator.bind(TendonAnimator.OUTPUT_RENDERING_SERVER)),
		"crowd": _crowd(),
	}
	var times: Dictionary[String, PackedFloat64Array] = {}
	for way: String in scenes:
		times[way] = PackedFloat64Array()
	for turn: int in ROUNDS:
		for way: String in scenes:
			times[way].append(await _microseconds_each(scenes[way]))

	var medians: Dictionary[String, float] = {}
	for way: String in scenes:
		scenes[way].free()
		times[way].sort()
		medians[way] = times[way][ROUNDS >> 1]
		print("%-14s %6.2f µs for each of %d characters" % [way + ":", medians[way], COUNT])
	for way: String in ["skeleton", "direct", "crowd"]:
		print("%s %.1f" % [way, medians["AnimationTree"] / medians[way]])
	quit()


func _microseconds_each(scene: Node3D) -> float:
	await process_frame
	root.add_child(scene)
	for frame: int in WARM_FRAMES:
		await process_frame
	var start := Time.get_ticks_usec()
	for frame: int in TIMED_FRAMES:
		await process_frame
	var elapsed := Time.get_ticks_usec() - start
	root.remove_child(scene)
	return float(elapsed) / (TIMED_FRAMES * COUNT)


func _many(animate: Callable) -> Node3D:
	var scene := Node3D.new()
	for index: int in COUNT:
		var model: Node3D = _model.instantiate()
		model.position.x = index
		animate.call(model, randf())
		scene.add_child(model)
	return scene


func _add_tree(model: Node3D, seconds: float) -> void:
	var graph := AnimationNodeBlendTree.new()
	var player: AnimationPlayer = model.get_node("AnimationPlayer")
	graph.add_node("mix", AnimationNodeBlend2.new())
	for input: int in 2:
		var clip := AnimationNodeAnimation.new()
		clip.animation = ["walk", "run"][input]
		player.get_animation(clip.animation).loop_mode = Animation.LOOP_LINEAR
		graph.add_node(clip.animation, clip)
		graph.connect_node("mix", input, clip.animation)
	graph.connect_node("output", 0, "mix")
	var tree := AnimationTree.new()
	tree.tree_root = graph
	tree.anim_player = "../AnimationPlayer"
	tree.set("parameters/mix/blend_amount", 0.5)
	tree.ready.connect(tree.advance.bind(seconds), CONNECT_DEFERRED)
	model.add_child(tree)


func _add_animator(model: Node3D, seconds: float, output: int) -> void:
	var animator := TendonAnimator.new()
	animator.asset = _asset
	animator.output = output
	animator.skip(seconds)
	model.add_child(animator)


func _crowd() -> Node3D:
	var crowd := TendonCrowd.new()
	crowd.asset = _asset
	crowd.count = COUNT
	for member: int in COUNT:
		crowd.skip(member, randf())
	return crowd
