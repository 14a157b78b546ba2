"""Checks that the schema of descriptions and the reader in the `tendon` command agree."""

import copy
import json
import os
import re
import subprocess
import tempfile
import unittest
from pathlib import Path

import json5
import jsonschema

HERE = Path(__file__).resolve().parent
ROOT = HERE.parents[2]
SCHEMA = json.loads((ROOT / "importers/description.schema.json").read_text("utf-8"))
VALIDATOR = jsonschema.Draft7Validator(SCHEMA)
EVERY_KEY = json5.loads((HERE / "every_key.json").read_text("utf-8"))
REMOVED = object()

WALK = """HIERARCHY
ROOT hip { OFFSET 0 0 0 CHANNELS 3 Xposition Yposition Zposition
  JOINT knee { OFFSET 0 -0.5 0.1 CHANNELS 1 Xrotation
    JOINT ankle { OFFSET 0 -0.5 -0.1 CHANNELS 0
      JOINT toe { OFFSET 0 0 0.1 CHANNELS 0 } } } }
MOTION
Frames: 21
Frame Time: 0.1
""" + "".join(f"0 1 {frame / 10} {frame % 4}\n" for frame in range(21))


def reader_error(description):
    """What the command says as it refuses the description, or None if it accepts it."""
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "walk.bvh").write_text(WALK)
        Path(folder, "d.json").write_text(json.dumps(description))
        command = [os.environ["TENDON_COMMAND"], "import", "walk.bvh", "d.json", "-o", "a.tendon"]
        done = subprocess.run(command, cwd=folder, capture_output=True, encoding="utf-8")
    assert done.returncode in (0, 1), done
    return done.stderr if done.returncode else None


def changed(path, value):
    """EVERY_KEY with another value at the path."""
    if not path:
        return value
    description = parent = copy.deepcopy(EVERY_KEY)
    for step in path[:-1]:
        parent = parent[step]
    if value is REMOVED:
        del parent[path[-1]]
    else:
        parent[path[-1]] = value
    return description


def forms(schema):
    """The schemas with a type of their own that this one offers."""
    if "$ref" in schema:
        return forms(SCHEMA["definitions"][schema["$ref"].split("/")[-1]])
    if "type" in schema or "enum" in schema:
        return [schema]
    return [form for each in schema.get("anyOf", schema.get("allOf", [])) for form in forms(each)]


def places(value=EVERY_KEY, schema=SCHEMA, path=()):
    """Each value of a description, with its path and the form of the schema that it has."""
    form = next((f for f in forms(schema) if VALIDATOR.evolve(schema=f).is_valid(value)), {})
    yield path, value, form
    if isinstance(value, dict):
        for key, member in value.items():
            inner = form.get("properties", {}).get(key, form["additionalProperties"])
            yield from places(member, inner, path + (key,))
    elif isinstance(value, list):
        for index, item in enumerate(value):
            inner = form["items"][index] if isinstance(form["items"], list) else form["items"]
            yield from places(item, inner, path + (index,))


def closed_objects(node=SCHEMA):
    """Each part of the schema that lists the keys of an object."""
    if isinstance(node, dict) and node.get("additionalProperties") is False:
        yield node
    if isinstance(node, (dict, list)):
        for child in node.values() if isinstance(node, dict) else node:
            yield from closed_objects(child)


class SchemaTest(unittest.TestCase):
    def check_both_refuse(self, path, value):
        with self.subTest(path=path, value=value):
            description = changed(path, value)
            self.assertFalse(VALIDATOR.is_valid(description), "the schema accepts it")
            self.assertRegex(reader_error(description) or "accepted", r"d\.json:1:\d+: error: ")

    def test_the_schema_is_one_and_explains_each_key(self):
        jsonschema.Draft7Validator.check_schema(SCHEMA)
        for form in closed_objects():
            for key, member in form["properties"].items():
                self.assertRegex(member.get("description", ""), r"^[A-Z].*\.$", key)

    def test_both_accept_an_example_of_every_key_in_the_schema(self):
        VALIDATOR.validate(EVERY_KEY)
        self.assertIsNone(reader_error(EVERY_KEY))
        used = {(id(form), key) for _, value, form in places() if "properties" in form for key in value}
        for form in closed_objects():
            self.assertEqual([key for key in form["properties"] if (id(form), key) not in used], [])

    def test_the_reader_lists_the_keys_that_the_schema_has_at_each_place(self):
        for path, value, form in places():
            if not isinstance(value, dict):
                continue
            with self.subTest(path=path):
                error = reader_error(changed(path, {**value, "odd": 0})) or ""
                listed = re.findall(r'"([^"]+)"', error.partition("the keys here are")[2])
                self.assertCountEqual(listed, form.get("properties", []))

    def test_the_reader_needs_the_keys_and_keeps_the_bounds_that_the_schema_does(self):
        for path, _, form in places():
            for key in form.get("required", []):
                self.check_both_refuse(path + (key,), REMOVED)
            if "minimum" in form:
                self.check_both_refuse(path, form["minimum"] - 0.5)
                self.check_both_refuse(path, form["maximum"] + 0.5)

    def test_the_schema_refuses_no_value_that_the_reader_accepts(self):
        for path, value, _ in places():
            if path and isinstance(path[-1], int):
                continue
            alone = value[:1] if isinstance(value, list) else []
            for other in [None, False, [], {}, [value], *alone] + ([REMOVED] if path else []):
                description = changed(path, other)
                if not VALIDATOR.is_valid(description):
                    with self.subTest(path=path, value=other):
                        self.assertIsNotNone(reader_error(description))

    def test_both_refuse_typical_mistakes(self):
        layer = ("animator", "layers", "body")
        transition = layer + ("transitions", 0)
        for path, value in [
            (("mask",), {}),
            (("clips", "copy", "wrap"), "repeat"),
            (("clips", "copy", "frames"), [3]),
            (("clips", "copy", "events", "swing"), "0.5"),
            (("clips", "copy", "markers", "left"), {"at": 0}),
            (("clips", "copy", "curves", "glow"), [[0, 1]]),
            (("clips", "copy", "reference"), 0),
            (("sockets", "sword", "rotation"), [0, 0, 0, 1]),
            (("priorities", "toe"), 0.5),
            (("animator", "parameters", "on"), "bool"),
            (("animator", "parameters", "a<b"), 0),
            (("animator", "parameters", "hit", "half_life"), 1),
            (("animator", "parameters", "x", "half_life"), REMOVED),
            (layer + ("states",), {}),
            (layer + ("states", "one", "blend"), "x"),
            (layer + ("states", "search", "speed"), 2),
            (layer + ("states", "gait", "clips"), {"copy": 1}),
            (layer + ("states", "tree", "clips"), ["walk"]),
            (layer + ("groups", "moving"), []),
            (transition, {"to": "one"}),
            (transition + ("keep_phase",), True),
            (transition + ("duration",), "0.2s"),
            (transition + ("interruptible",), "no"),
            *((transition + ("when",), when) for when in ["x = 1", "x > on", "x || on", "x &&"]),
        ]:
            self.check_both_refuse(path, value)

    def test_the_descriptions_of_the_project_and_its_docs_are_valid(self):
        files = [*ROOT.glob("demo/character/*.json"), *ROOT.glob("tests/compatibility/*/inputs/*.json")]
        texts = [(file, file.read_text("utf-8")) for file in files]
        for page in [ROOT / "README.md", *ROOT.glob("docs/*.md")]:
            blocks = re.findall(r"```json\n(.*?)```", page.read_text("utf-8"), re.DOTALL)
            texts += [(page, block) for block in blocks]
        self.assertGreater(len(files), 4)
        self.assertGreater(len(texts), len(files) + 10)
        for source, text in texts:
            with self.subTest(source=source):
                VALIDATOR.validate(json5.loads(text))


if __name__ == "__main__":
    unittest.main()
