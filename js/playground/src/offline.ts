// The service worker. The network always comes first, so nobody who is online gets an old release. The cache holds one
// whole release, so nobody who is offline gets a mixture.
import release from "#release";

interface Lifecycle extends Event {
  waitUntil(work: Promise<unknown>): void;
}

interface Fetch extends Event {
  request: Request;
  respondWith(response: Promise<Response>): void;
}

// TypeScript's types for a service worker cannot be loaded beside those of a page.
const worker = self as unknown as { skipWaiting(): Promise<void>; clients: { claim(): Promise<void> } };

// Other sites on the same host may have caches too.
const prefix = `esovm ${new URL(".", location.href).pathname} `;
const cacheName = prefix + release.hash;

async function install(): Promise<void> {
  const cache = await caches.open(cacheName);
  await cache.addAll(["./", ...release.files].map((file) => new Request(file, { cache: "no-cache" })));
  await worker.skipWaiting();
}

async function activate(): Promise<void> {
  for (const name of await caches.keys()) if (name.startsWith(prefix) && name !== cacheName) await caches.delete(name);
  await worker.clients.claim();
}

async function answer(request: Request): Promise<Response> {
  try {
    return await fetch(request, { cache: "no-cache" });
  } catch {
    return (await caches.match(request, { cacheName, ignoreSearch: true })) ?? Response.error();
  }
}

addEventListener("install", (event) => (event as Lifecycle).waitUntil(install()));
addEventListener("activate", (event) => (event as Lifecycle).waitUntil(activate()));
addEventListener("fetch", (event) => (event as Fetch).respondWith(answer((event as Fetch).request)));
