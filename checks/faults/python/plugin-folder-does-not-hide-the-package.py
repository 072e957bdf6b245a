"""In the folder that `new-plugin` makes, `import posetbench` still gives all of the installed package."""

import subprocess
import sys

from common import expect

subprocess.run(
    ["posetbench", "new-plugin", "mine", "--lang", "python"], check=True, capture_output=True
)
script = "import posetbench; print(posetbench.benchmark([(0, 1)], k=1, strategies=['exact'])[0]['worst'])"
done = subprocess.run([sys.executable, "-c", script], cwd="mine", capture_output=True, text=True)
expect(benchmark=lambda: done.stdout.strip() == "2")
