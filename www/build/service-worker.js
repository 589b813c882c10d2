// Keeps one whole release of the site for use offline. The page itself is always asked for afresh first, so a new
// release shows on the next visit; its own worker then replaces this one and this one's files.

// Several copies of the site may share an origin, and so its caches.
const PREFIX = `detent ${self.registration.scope} `;
const CACHE = PREFIX + RELEASE.name;
/** A connection this slow is as good as none. */
const PATIENCE_MS = 4000;

const isHashed = (file) => file.startsWith("assets/");

async function install() {
  const cache = await caches.open(CACHE);
  await cache.addAll(
    RELEASE.files.map((file) => new Request(file, { cache: isHashed(file) ? "default" : "no-cache" })),
  );
  // The Hardware tab's list of boards is added to the site after the page is built, and may be missing.
  await cache.add(new Request("firmware/boards.json", { cache: "no-cache" })).catch(() => {});
  await self.skipWaiting();
}

async function activate() {
  // The release before this one stays, for tabs that are still open on it and have yet to load some part.
  const older = (await caches.keys()).filter((name) => name.startsWith(PREFIX) && name !== CACHE);
  await Promise.all(older.slice(0, -1).map((name) => caches.delete(name)));
  await self.clients.claim();
}

/** For a file whose name stays the same from release to release. */
async function freshIfPossible(request, file) {
  const kept = await caches.match(file, { cacheName: CACHE, ignoreVary: true });
  const fresh = fetch(request, { cache: "no-cache" });
  if (!kept) return fresh;
  const patience = new Promise((giveUp) => setTimeout(giveUp, PATIENCE_MS, kept));
  return Promise.race([
    fresh.then((response) => (response.status < 500 ? response : kept)).catch(() => kept),
    patience,
  ]);
}

self.addEventListener("install", (event) => event.waitUntil(install()));
self.addEventListener("activate", (event) => event.waitUntil(activate()));
self.addEventListener("fetch", (event) => {
  const { request } = event;
  if (request.method !== "GET" || !request.url.startsWith(self.registration.scope)) return;
  const file = request.url.slice(self.registration.scope.length).replace(/[?#].*/s, "");
  if (!isHashed(file)) event.respondWith(freshIfPossible(request, `./${file.replace(/^index\.html$/, "")}`));
  else event.respondWith(caches.match(request, { ignoreVary: true }).then((kept) => kept ?? fetch(request)));
});
