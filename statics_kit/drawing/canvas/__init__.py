"""What any picture is made with: a scene, its glyphs and labels, and its renderers."""
