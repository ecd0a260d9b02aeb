// Python, in a worker of its own so that the page never waits for it. tspkit/hosts/page.py does the work.

const SITE_PACKAGES = "/lib/python3.14/site-packages";
const START = `
import os
os.makedirs("/course/notebooks")
os.symlink("${SITE_PACKAGES}/tspkit/data", "/course/data")
os.chdir("/course/notebooks")
from tspkit.hosts.page import Page
Page().answer`;

let pyodide, answer, later;

// Each answer that is fetched is also put in the cache of this name, if there is a name and a cache.
function fetchingInto(cacheName) {
  const plainFetch = fetch;
  if (!cacheName || !self.caches) return plainFetch;
  return async (address, options) => {
    const response = await plainFetch(address, options);
    if (response.ok) {
      const copy = response.clone();
      caches.open(cacheName).then((cache) => cache.put(address, copy)).catch(() => {}); // It may be full.
    }
    return response;
  };
}

// Pyodide fetches its own files, so the only way to count their bytes is to stand in its way.
function countBytes(plainFetch) {
  let count = 0;
  const counting = () => new TransformStream({
    transform(chunk, stream) {
      postMessage({ arrived: (count += chunk.length) });
      stream.enqueue(chunk);
    },
  });
  self.fetch = async (address, options) => {
    try {
      const response = await plainFetch(address, options);
      if (!response.ok) throw new Error(`the server answered ${response.status}`);
      // Not every host knows the type of a .wasm file, and a browser insists on it.
      const headers = String(address).endsWith(".wasm") ? { "Content-Type": "application/wasm" } : {};
      return new Response(response.body.pipeThrough(counting()), { headers });
    } catch (error) {
      // Pyodide would wait for ever, so we report it ourselves.
      postMessage({ broken: `${String(address).split("/").pop()} could not be fetched: ${error.message}` });
      throw error;
    }
  };
}

async function bytesOf(address) {
  const response = await fetch(address);
  if (!response.ok) throw new Error(`${address} could not be fetched`);
  return response.arrayBuffer();
}

function unpack(archive) {
  pyodide.unpackArchive(archive, "zip", { extractDir: SITE_PACKAGES });
}

async function start({ folder, cache }) {
  const plainFetch = fetchingInto(cache);
  countBytes(plainFetch);
  const archives = Promise.all([bytesOf(`${folder}numpy.zip`), bytesOf(new URL("tspkit.zip", import.meta.url))]);
  const { loadPyodide } = await import(`${folder}pyodide.mjs`);
  pyodide = await loadPyodide({ indexURL: folder });
  (await archives).forEach(unpack);
  answer = pyodide.runPython(START);
  self.fetch = plainFetch;
  later = `${folder}later.zip`;
}

// A board needs neither NetworkX nor the reader of workbooks, so they wait for a cell or an upload.
async function unpackTheRest() {
  unpack(await bytesOf(later));
  pyodide.runPython("import importlib; importlib.invalidate_caches()");
  later = null;
}

self.addEventListener("unhandledrejection", ({ reason }) => postMessage({ broken: String(reason?.message ?? reason) }));

self.addEventListener("message", async ({ data }) => {
  try {
    if (data.folder) await start(data);
    if (later && (data.do === "run" || data.message?.act === "piece" || data.again?.told.length)) await unpackTheRest();
    postMessage({ reply: data.folder ? "{}" : answer(JSON.stringify(data)) });
  } catch (error) {
    const said = String(error.message ?? error).trim().split("\n").pop();
    // After an exception, Python goes on. After anything else, such as running out of memory, it cannot.
    if (answer && error.name === "PythonError") postMessage({ reply: JSON.stringify({ fault: said }) });
    else postMessage({ broken: said });
  }
});
