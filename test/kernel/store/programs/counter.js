// Counts its starts in a mod's storage. It neither flushes nor closes, and stays until its input ends.
import { createHost } from "modyard";
import { postgresStore, sqliteStore } from "modyard/node";

const [place, schema] = process.argv.slice(2);
const report = (fields) => console.log(JSON.stringify(fields));
const files = {
  "mod.json": '{ "id": "counter", "version": "1.0.0", "api": 1, "permissions": ["storage"] }',
  "main.js": `import { hooks, storage } from "modyard/mod";
    hooks.on("tick", () => { storage.set("n", (storage.get("n") ?? 0) + 1); console.log(storage.get("n")); });`,
};

try {
  const store = schema ? postgresStore(place, { schema, leaseMs: 500 }) : sqliteStore(place);
  const host = await createHost({ store, limits: { storeWaitMs: 500 } });
  host.watch("log", ({ text }) => report({ count: Number(text) }));
  host.watch("warning", ({ code }) => report({ warning: code }));
  await host.load([{ files }], { grant: "all" });
  report({ ready: true });
  process.stdin.resume().on("end", () => host.tick(50));
} catch (error) {
  report({ refused: error.code });
}
