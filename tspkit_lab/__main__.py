"""`python -m tspkit_lab COURSE FOLDER [JupyterLab's options]`, as run.py calls it."""

import sys
from pathlib import Path

from tspkit_lab.launch import copy_course, open_lab, print_any_letter

print_any_letter()
try:
    copy_course(Path(sys.argv[1]), Path(sys.argv[2]))
except OSError as error:
    sys.exit(f"The course could not be copied: {error}")
open_lab(Path(sys.argv[2]), sys.argv[3:])
