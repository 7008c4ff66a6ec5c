"""What gasbim gives to other programs: `result.json`, `--json` and the Python API's values."""
