import { once } from "node:events";
import { createServer, type Server } from "node:http";
import type { AddressInfo } from "node:net";
import path from "node:path";
import type { Site } from "./build-site.js";

const TYPES: Record<string, string> = {
  ".html": "text/html; charset=utf-8",
  ".js": "text/javascript; charset=utf-8",
  ".css": "text/css; charset=utf-8",
  ".svg": "image/svg+xml",
};

/** Serves from memory, so no address can reach a file on the disk. */
export async function serveSite(
  site: Site,
  port: number,
  hostname: string,
): Promise<{ http: Server; url: string }> {
  const http = createServer((request, response) => {
    const name = request.url!.split("?")[0]!.replace(/\/$/, "/index.html").slice(1);
    const file = site.get(name);
    if (!file) return void response.writeHead(404).end();
    response.writeHead(200, {
      "content-type": TYPES[path.extname(name)],
      "cache-control": "no-cache",
      "x-content-type-options": "nosniff",
      // The rest of the policy is in index.html, where any static host keeps it.
      "content-security-policy": "frame-ancestors 'none'",
    });
    response.end(file);
  });
  await once(http.listen(port, hostname), "listening");
  const shown = hostname.includes(":") ? `[${hostname}]` : hostname;
  return { http, url: `http://${shown}:${(http.address() as AddressInfo).port}/` };
}
