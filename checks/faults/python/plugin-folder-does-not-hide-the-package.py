"""In the folder of a new plugin, `import posetbench` gives all of the installed package."""

import subprocess
import sys

from common import expect

subprocess.run(
    ["posetbench", "new-plugin", "mine", "--lang", "python"], check=True, capture_output=True
)
script = "import posetbench; print(posetbench.benchmark([(0, 1)], 1, ['exact'])[0]['worst'])"
done = subprocess.run([sys.executable, "-c", script], cwd="mine", capture_output=True, text=True)
expect(benchmark=lambda: done.stdout.strip() == "2")
