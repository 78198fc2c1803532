"""The commands `renumber` and `stats`."""

from ._job import Figures, FilePath, Job, OptionValue, encode_path


def renumber(input: FilePath, output: FilePath | None = None, **options: OptionValue) -> Figures:
    """Renumbers a mesh or a matrix from file to file, and returns the figures "before" and "after".

    Without an `output` it gives only those, and any side files such as `node_key`. A failure leaves no file.
    """
    with Job(options) as job:
        job.run("renumber_file", encode_path(input), None if output is None else encode_path(output))
        return job.figures()


def stats(path: FilePath, *, fill: bool = False, **options: OptionValue) -> Figures:
    """Returns the figures of a file as it is. `fill` adds those of the Cholesky factor."""
    with Job(options) as job:
        job.run("stats_file", encode_path(path), bool(fill))
        return job.figures()
