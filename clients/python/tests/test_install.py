import shutil
import subprocess
import sys
from pathlib import Path

USE = """
import importlib.resources, stoker
assert importlib.resources.files("stoker").joinpath("py.typed").is_file()
assert importlib.resources.files("stoker").joinpath("airflow/__init__.py").is_file()
print(stoker.__file__, stoker.Client().list(search="no-such-name"))
"""


def test_it_installs_from_a_wheel_and_from_a_git_url(tmp_path):
    def run(*command, cwd=tmp_path):
        return subprocess.run(command, cwd=cwd, check=True, stdout=subprocess.PIPE, text=True).stdout

    # A repository of its own has the files as they are now, whether or not they are committed.
    repository = tmp_path / "repository"
    shutil.copytree(Path(__file__).parents[1], repository / "clients/python")
    for command in (["init", "-q"], ["add", "."], ["commit", "-qm", "Add the client"]):
        run("git", "-c", "user.name=test", "-c", "user.email=test@example.com", *command, cwd=repository)
    run(sys.executable, "-m", "venv", "--without-pip", "venv")
    python = tmp_path / "venv/bin/python"
    pip = [sys.executable, "-m", "pip", "--python", python, "--quiet", "--disable-pip-version-check"]

    run(*pip, "wheel", "--no-deps", repository / "clients/python")
    run(*pip, "install", "--no-compile", *tmp_path.glob("*.whl"))
    installed = run(python, "-I", "-c", USE)
    assert installed.startswith(str(tmp_path / "venv"))

    shutil.rmtree(Path(installed.split()[0]).parent)
    run(*pip, "install", "--force-reinstall", "--no-deps", f"git+file://{repository}#subdirectory=clients/python")
    assert run(python, "-I", "-c", USE) == installed
