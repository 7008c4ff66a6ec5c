"""Speed and memory against other programs: `python -m tests.benchmarks`. It needs the `bench` extra."""
