"""PythonPackageIT runs these tests. It sets STOKER_SERVER, STOKER_NAMESPACE and STOKER_TOKEN, and its node runs no Spark,
but does what each driver's script says."""

import os
import uuid

import pytest
from proxy import Proxy

import stoker

MANIFEST = """\
apiVersion: sparkoperator.k8s.io/v1beta2
kind: SparkApplication
metadata:
  name: {name}
  labels:
    test: {label}
spec:
  type: Python
  mode: cluster
  image: apache/spark:4.0.1
  sparkVersion: 4.0.1
  mainApplicationFile: {main}
  driver:
    memory: {memory}
    serviceAccount: spark
    annotations:
      test.stoker.dev/script: "{script}"
"""


@pytest.fixture
def name():
    return "t" + uuid.uuid4().hex[:8]


@pytest.fixture
def manifest(name):
    """Makes a manifest with the test's own name and label. `more` goes into its spec."""

    def make(script="run", *, name=name, label=name, main="local:///job.py", memory="512m", more=""):
        return MANIFEST.format(name=name, label=label, main=main, memory=memory, script=script) + f"  {more}\n"

    return make


@pytest.fixture
def client():
    return stoker.Client(os.environ["STOKER_SERVER"])


@pytest.fixture
def proxy():
    with Proxy(os.environ["STOKER_SERVER"]) as proxy:
        yield proxy
        proxy.shutdown()
        assert not proxy.faults, "a fault never happened"


@pytest.fixture
def proxied(proxy):
    return stoker.Client(proxy.url)
