import { createHash, randomBytes, timingSafeEqual } from "node:crypto";
import type { IncomingMessage } from "node:http";
import type { Identity } from "modyard";

const digest = (text: string): Buffer => createHash("sha256").update(text).digest();

/** Decides who a connection is, and whether they may manage mods. */
export class Door {
  /** New at each start, and printed only on the server's terminal. */
  readonly managerKey = randomBytes(16).toString("hex");
  private readonly managers = new Set<string>();

  /** A player is a name and the secret that their browser made up. The id is shown to others, so it is a hash. */
  readonly identify = (request: IncomingMessage): Identity | undefined => {
    const query = new URLSearchParams(request.url?.split("?")[1]);
    const [name, secret] = [query.get("name")?.trim(), query.get("secret") ?? ""];
    if (!name || name.length > 24 || !/^[0-9a-f]{32}$/.test(secret)) return undefined;
    const id = digest(secret + name).toString("hex", 0, 12);
    if (timingSafeEqual(digest(query.get("key") ?? ""), digest(this.managerKey))) this.managers.add(id);
    else this.managers.delete(id);
    return { id, name };
  };

  readonly mayManage = (player: string): boolean => this.managers.has(player);
}
