# Is applied to each input of the API reference; see Doxyfile.

# Of the pages, only these two are in the reference. A link to another becomes the name of its file.
s,\[([^]]+)\]\((glossary|api)\.md\),[\1](./\2.md),g
s,\[([^]]+)\]\(([a-z0-9-]+\.md)(#[^)]*)?\),\1 (docs/\2),g

# Friends are no part of the API, and Doxygen misreads `friend detail::Access;`.
s,^ *friend [^(]*;$,,
