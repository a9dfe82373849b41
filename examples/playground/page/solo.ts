/** The page of `npm run demo`. */
import { config } from "zod";

// zod tries `eval` as it builds its first object schema, which Modyard does on import. The page's policy forbids that.
config({ jitless: true });
await import("./local-game.js");
