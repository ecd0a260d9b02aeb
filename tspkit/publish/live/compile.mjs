// Runs compile.py in Pyodide, under Node.js: `node compile.mjs FOLDER`. See compiling.py.
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { argv } from "node:process";
import { pathToFileURL } from "node:url";

const folder = argv[2];
const { loadPyodide } = await import(pathToFileURL(join(folder, "pyodide.mjs")));
const pyodide = await loadPyodide({ indexURL: folder, env: { PYTHONHASHSEED: "0" } });
const archives = ["python_stdlib.zip", "numpy.zip", "tspkit.zip"];
for (const name of archives) pyodide.FS.writeFile(`/tmp/${name}`, readFileSync(join(folder, name)));
pyodide.runPython(readFileSync(new URL("compile.py", import.meta.url), "utf8"));
for (const name of archives) writeFileSync(join(folder, name), pyodide.FS.readFile(`/tmp/${name}`));
