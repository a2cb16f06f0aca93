// The service worker. It keeps the page's FILES at once, and the LATER ones once they are asked for.
// `vite.config.js` defines those, and BUILD.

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

async function answer(event) {
  const { request } = event;
  const cache = await caches.open(CACHE);
  const url = request.url.replace(/\/index\.html(?=$|[?#])/, "/");
  const kept = await cache.match(url, { ignoreSearch: true, ignoreVary: true });
  if (kept) return kept;
  const response = await fetch(request);
  if (response.ok && LATER.some((file) => url.endsWith(file))) {
    event.waitUntil(cache.put(request, response.clone()));
  }
  return response;
}

self.addEventListener("install", (event) => event.waitUntil(keep()));
self.addEventListener("activate", (event) => event.waitUntil(takeOver()));
self.addEventListener("fetch", (event) => event.respondWith(answer(event)));
