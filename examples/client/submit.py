"""Runs the PySpark example from this disk, and prints its log. With a sandbox running:

pip install ./clients/python && python examples/client/submit.py
"""

import sys
from pathlib import Path

import stoker

JOB = Path(__file__).parents[1] / "python"


def main() -> None:
    client = stoker.Client()
    job = client.submit(
        main=JOB / "job.py",
        py_files=[JOB / "helpers.py"],
        upload=True,
        driver_memory="512m",
        executor_memory="512m",
        num_executors=1,
    )
    try:
        for item in client.follow(job):
            print(item.text if isinstance(item, stoker.LogLine) else f"{item} is {item.state}: {item.message}")
    except stoker.JobFailed as failure:
        sys.exit(str(failure))


if __name__ == "__main__":
    main()
