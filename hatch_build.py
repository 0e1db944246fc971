"""Compile the translations into every wheel and editable install."""

import runpy
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface


class CompileTranslations(BuildHookInterface):
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        runpy.run_path(str(Path(self.root, "refmine", "site", "translations.py")))["compile_all"]()
        build_data["artifacts"].extend(["*.mo", "frontend/locale/library.json"])
