// The service worker, which keeps every file of the page. `vite.config.js` defines FILES and BUILD.

const SITE = `qrmend ${self.registration.scope} `;
const CACHE = SITE + BUILD;

async function keep() {
  const cache = await caches.open(CACHE);
  await cache.addAll(FILES.map((file) => new Request(file, { cache: "no-cache" })));
}

/** A new build waits until the old one's tabs are closed, so no page loses its own files. */
async function takeOver() {
  const older = (await caches.keys()).filter((name) => name.startsWith(SITE) && name !== CACHE);
  await Promise.all(older.map((name) => caches.delete(name)));
  await self.clients.claim();
}

async function answer(request) {
  const cache = await caches.open(CACHE);
  const url = request.url.replace(/\/index\.html(?=$|[?#])/, "/");
  return (await cache.match(url, { ignoreSearch: true, ignoreVary: true })) ?? fetch(request);
}

self.addEventListener("install", (event) => event.waitUntil(keep()));
self.addEventListener("activate", (event) => event.waitUntil(takeOver()));
self.addEventListener("fetch", (event) => event.respondWith(answer(event.request)));
