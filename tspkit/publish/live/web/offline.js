// The service worker. It keeps a copy of the site, so that one visit is enough to work offline.
// The network is always asked first for a page, so a newly published site replaces the old one at once.

const SCOPE = self.registration.scope;
const CACHE = `tspkit ${SCOPE}`; // boot.js knows this name too.
const KEPT = "kept.json"; // Our own note of the checksum of each file that is in the cache.
const NAMED_BY_CONTENT = /^(python|live|pictures|files)\//; // Such a file never changes.
const PATIENCE = 4000; // Milliseconds, before a network that hangs counts as none.

const address = (name) => SCOPE + name.split("/").map(encodeURIComponent).join("/");
const fresh = (url) => fetch(url, { cache: "no-cache" });

self.addEventListener("install", () => self.skipWaiting());
self.addEventListener("activate", (event) => event.waitUntil(self.clients.claim()));

self.addEventListener("fetch", (event) => {
  const { request } = event;
  if (request.method !== "GET" || !request.url.startsWith(SCOPE)) return;
  const name = decodeURIComponent(request.url.slice(SCOPE.length).replace(/[?#].*/, "")) || "index.html";
  event.respondWith(NAMED_BY_CONTENT.test(name) ? cacheFirst(name, event) : networkFirst(name, request));
});

async function cacheFirst(name, event) {
  const cache = await caches.open(CACHE);
  const kept = await cache.match(address(name));
  if (kept) return kept;
  const response = await fetch(address(name));
  if (response.ok) event.waitUntil(keep(cache, name, response.clone()).catch(() => {}));
  return response;
}

async function networkFirst(name, request) {
  const online = fetch(new Request(request, { cache: "no-cache" }));
  const kept = await (await caches.open(CACHE)).match(address(name));
  if (!kept) return online;
  const late = new Promise((done) => setTimeout(done, PATIENCE, kept));
  return Promise.race([online.catch(() => kept), late]);
}

// Some hosts redirect page.html to page, and a browser refuses a kept answer that says so.
function keep(cache, name, response) {
  return cache.put(address(name), new Response(response.body, { headers: response.headers }));
}

let keeping = Promise.resolve();
self.addEventListener("message", (event) => {
  keeping = keeping.then(keepEverything).catch(() => {}); // Offline, or out of room: the next visit goes on.
  event.waitUntil(keeping);
});

// Fetch whatever has changed since the last visit. Only then drop what the site no longer has.
async function keepEverything() {
  const cache = await caches.open(CACHE);
  const wanted = await (await fresh(address("files.json"))).json();
  const kept = (await (await cache.match(address(KEPT)))?.json()) ?? {};
  const have = new Set((await cache.keys()).map((request) => request.url));
  const isCurrent = (name) => have.has(address(name)) && (NAMED_BY_CONTENT.test(name) || kept[name] === wanted[name]);
  const lacking = Object.keys(wanted).filter((name) => !isCurrent(name));

  // The pages come last, so that no page is kept before the scripts that it needs.
  for (const pages of [false, true]) {
    const names = lacking.filter((name) => name.endsWith(".html") === pages);
    const fetchSome = async () => {
      while (names.length) {
        const name = names.shift();
        const response = await (NAMED_BY_CONTENT.test(name) ? fetch : fresh)(address(name));
        if (response.ok) await keep(cache, name, response);
        else delete wanted[name];
      }
    };
    await Promise.all([fetchSome(), fetchSome(), fetchSome()]);
  }

  await cache.put(address(KEPT), Response.json(wanted));
  const current = new Set([KEPT, ...Object.keys(wanted)].map(address));
  await Promise.all([...have].filter((url) => !current.has(url)).map((url) => cache.delete(url)));
}
