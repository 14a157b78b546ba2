@tool
extends RefCounted


## Runs each method of these scripts whose name begins with "test_". Returns the exit status.
static func run(parent, scripts):
	var failures = 0
	var count = 0
	for script in scripts:
		var suite = load("res://%s.gd" % script)
		if suite == null or not suite.can_instantiate():
			print("FAIL %s: it does not compile" % script)
			return 1
		for method in suite.get_script_method_list():
			if not method.name.begins_with("test_"):
				continue
			var test = suite.new()
			parent.add_child(test)
			var faults = await test.run(method.name)
			test.free()
			count += 1
			failures += int(not faults.is_empty())
			print("%s %s: %s" % ["ok  " if faults.is_empty() else "FAIL", script, method.name.substr(5)])
			for fault in faults:
				print("       ", fault)
	print("%d of %d passed" % [count - failures, count])
	return 1 if failures > 0 or count == 0 else 0
