"""Import this before nbformat or JupyterLab, to save a second or more. pytest does, by its options.

jsonschema builds 39 grammars for web addresses on import, if the optional rfc3987_syntax is there.
No schema of Jupyter's has a field of that kind.
"""

import sys

sys.modules.setdefault("rfc3987_syntax", None)  # type: ignore[arg-type]
