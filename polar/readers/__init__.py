"""From the files that people have to `Samples`.

`read` is public. The rest is private: the two steps that `read` is made of, for a page on which
the user looks at the guesses and corrects them.

1. `parse(uploads, options, progress)` takes (name, bytes) pairs, and gives a `Parsed`. A name may
   hold folders ("nsga2/FUN0.csv"). Neither a name nor an option ever reaches the file system.
2. `Parsed.preview(options, progress)` gives a `Preview`: the `columns` with their roles, the
   `sheets` and `studies` on offer, and either `samples` or an `error`. The columns are there
   even when their roles are unclear or wrong.

Neither step raises for bad data. `progress(fraction, text)` is optional in both.

>>> parsed = parse([("runs.csv", b"run,seed,cost ($),cargo\\n1,1,3,5\\n1,2,4,7\\n2,1,2,4\\n")])
>>> preview = parsed.preview(Options())
>>> preview.error.option, preview.error.choices
('sample', ('run', 'seed', ('run', 'seed')))

A `ReadError` says where it is and of what `kind`, and has `remedies` that were tried on the data:

>>> preview.error.kind, preview.error.file, preview.error.remedies[0]
('which-sample', 'runs.csv', Remedy(label='Each "run" is a sample', options={'sample': 'run'}))

A `Preview` also makes the options for an edit, with `with_role`, `with_direction`, `with_log` and
`with_unit`, and those that accept its columns' proposals, with `proposed`:

>>> preview = parsed.preview(preview.with_role("run", Role.SAMPLE))
>>> preview = parsed.preview(preview.with_direction("cargo", maximised=True))
>>> [(each.name, each.role.value, each.unit, each.maximised) for each in preview.columns]
[('run', 'sample', '', False), ('seed', 'input', '', False),
 ('cost', 'objective', '$', False), ('cargo', 'objective', '', True)]
>>> preview.samples
<Samples: 2 runs, 3 points, 2 objectives (cost, cargo)>

`Options` has `read`'s keywords. It is frozen, goes to JSON by `dataclasses.asdict`, comes back
by `Options(**values)`, and raises a `ReadError` for a value of the wrong kind.

`stored` changes the roles of data that was read earlier, without its files.
"""

from .errors import ReadError, Remedy
from .options import Options, Role
from .pipeline import Parsed, Progress, parse, read
from .preview import ColumnPreview, Preview, Proposal

__all__ = [
    "ColumnPreview",
    "Options",
    "Parsed",
    "Preview",
    "Progress",
    "Proposal",
    "ReadError",
    "Remedy",
    "Role",
    "parse",
    "read",
]
