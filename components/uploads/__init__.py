"""From dropped files to a stored data set. `draft.js` is the page's side.

`routes` adapts requests. A `Draft` holds the files, and `edits` changes how they are read. A
`Revision` does the same for a stored data set. `form` and `questions` put the outcome into words,
and `progress` reports on work while it runs.
"""
