"""Each picture is described once, as a scene, and rendered as SVG or through Matplotlib."""
