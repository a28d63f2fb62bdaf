"""Builds the Go helper into the package, and tags the wheel for its platform."""
import os
import shutil
import subprocess
from pathlib import Path

from setuptools import Distribution, setup
from setuptools.command.build_py import build_py

try:
    from setuptools.command.bdist_wheel import bdist_wheel
except ImportError:  # setuptools before 70.1
    from wheel.bdist_wheel import bdist_wheel


class BuildWithHelper(build_py):  # type: ignore[misc]
    def run(self) -> None:
        super().run()
        if shutil.which("go") is None:
            raise SystemExit("building imghuff needs Go on the path; a wheel does not")
        package = Path("imghuff") if getattr(self, "editable_mode", False) else Path(self.build_lib, "imghuff")
        helper = package.resolve() / ("imghuff-helper.exe" if os.name == "nt" else "imghuff-helper")
        command = ["go", "build", "-trimpath", "-buildvcs=false", "-ldflags=-s -w", "-o", str(helper), "./helper"]
        subprocess.run(command, cwd=Path(__file__).parent, env={**os.environ, "CGO_ENABLED": "0"}, check=True)


class ForOnePlatform(Distribution):  # type: ignore[misc]
    def has_ext_modules(self) -> bool:
        return True


class ForAnyPython(bdist_wheel):  # type: ignore[misc]
    def get_tag(self) -> tuple[str, str, str]:
        return "py3", "none", super().get_tag()[2]


setup(distclass=ForOnePlatform, cmdclass={"build_py": BuildWithHelper, "bdist_wheel": ForAnyPython})
