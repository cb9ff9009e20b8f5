"""Importing this module makes TESPy ready for blends, as `Network.from_json` needs in a new program."""

from .tespy import network  # noqa: F401
