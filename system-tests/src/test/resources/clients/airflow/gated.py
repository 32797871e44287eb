"""A driver that runs until its exit code appears in its gate, a folder. It notes each start there.

It starts Spark, and so its executors, only if it has a second argument.
"""

import sys
import time
from pathlib import Path

gate = Path(sys.argv[1])
with (gate / "starts").open("a") as starts:
    starts.write("started\n")
start = len((gate / "starts").read_text().splitlines())
if sys.argv[2:]:
    from pyspark import SparkContext

    context = SparkContext()
print("The driver waits at its gate.")
# SparkKubernetesOperator holds a line back until it has the next.
print(f"This is start {start}.")
exit_code = gate / f"exit-code-{start}"
while not exit_code.exists():
    time.sleep(0.2)
print(f"The driver ends with {exit_code.read_text()}.")
sys.exit(int(exit_code.read_text()))
