# Adds to a target of the folder above. The model's texture is missing.
tendon_add_assets(game_assets OUTPUT crate.tendon SOURCES crate.gltf)
