"""Sphinx settings. tools/site.py lays the pages out and runs the build."""

project = "Reliability Lessons"
author = "The Reliability Lessons authors"
extensions = ["myst_nb", "sphinx.ext.autodoc", "sphinx-mathjax-offline"]

nb_execution_mode = "off"
nb_render_markdown_format = "myst"
myst_enable_extensions = ["dollarmath"]
myst_dmath_double_inline = True
myst_heading_anchors = 3

add_module_names = False
autodoc_member_order = "bysource"
autodoc_typehints = "none"

html_theme = "sphinx_book_theme"
html_title = project
html_copy_source = False
html_show_copyright = False
html_theme_options = {"use_download_button": False, "navbar_persistent": []}
html_static_path = ["site.css"]
html_css_files = ["site.css"]
html_context = {"default_mode": "light"}  # The figures are drawn for a white page.
