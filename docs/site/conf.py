"""Sphinx's settings for the manual, which `make docs` builds."""

import sys
from importlib import metadata
from pathlib import Path

from polar.components.theme import DARK, LIGHT

sys.path.append(str(Path(__file__).parents[2]))

project = "Polar"
release = metadata.version("polar-fronts")
extensions = ["myst_parser", "sphinx.ext.autodoc", "sphinx.ext.napoleon", "docs.site.generated"]

myst_heading_anchors = 3
myst_enable_extensions = ["deflist"]

# Docstrings give shapes in words, and set names in single backticks.
default_role = "py:obj"
add_module_names = False
autodoc_typehints = "none"
autodoc_member_order = "bysource"
autodoc_default_options = {"members": True}
napoleon_use_param = False
napoleon_custom_sections = [("Attributes", "params_style")]
toc_object_entries_show_parents = "hide"

html_theme = "furo"
html_title = f"Polar {release}"
html_favicon = "../../assets/polar.svg"
html_static_path = ["manual.css"]
html_css_files = ["manual.css"]
html_copy_source = False
html_show_copyright = False
html_show_search_summary = False  # It fetches each page, which a browser refuses from a folder.
html_theme_options = {
    f"{name}_css_variables": {
        f"color-brand-{part}": palette.accent for part in ("primary", "content", "visited")
    }
    for name, palette in {"light": LIGHT, "dark": DARK}.items()
}
