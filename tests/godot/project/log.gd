@tool
extends Logger
## Keeps Godot's errors and warnings.

var messages = []


func _log_error(_function, _file, _line, code, rationale, _notifies, _type, _backtraces):
	messages.append(code + " " + rationale)


## Removes the first that holds the text, and says whether there was one.
func take(text):
	var found = messages.find_custom(func(message): return text in message)
	if found >= 0:
		messages.remove_at(found)
	return found >= 0
