"""A module beside the job. The driver imports it, and so does every executor that runs the UDF."""

import re


def words(line: str) -> list[str]:
    """The words of a line, in lower case and without punctuation."""
    return re.findall(r"[a-z']+", line.lower())
