"""From dropped files to a stored data set. `draft.js` is the page's side.

`routes` adapts requests. A `Draft` holds the files, `edits` changes how they are read, and `form`
and `questions` put the outcome into words. `progress` reports on work while it runs.
"""
