import * as z from "zod";
import { fail } from "../../errors.js";
import type { BaseHost } from "../../kernel/mods/index.js";
import { describeIssues } from "../../kernel/text/index.js";
import type { Inventories } from "./api/inventories.js";
import type { InventoryOptions } from "./ledger/options.js";
import { type Call, call, type Parts, sharedCalls } from "./api/calls.js";
import { inventoryCapability } from "./capability.js";
import { Definitions } from "./catalog/defining.js";
import { watchExpiry } from "./changes/expiry.js";
import { Ledger } from "./ledger/ledger.js";
import { fullName } from "./model/names.js";
import { makeRoom, type PackingOptions, tidy } from "./changes/packing.js";
import { markEntrusted } from "./persistence/estate.js";
import { recover } from "./persistence/recovery.js";
import { Residence } from "./persistence/residence.js";
import { takeUpSave } from "./persistence/restoring.js";
import { inventorySettings } from "./model/settings.js";
import { type ItemUse, packingOptions } from "./model/shapes.js";
import { arg } from "./api/steps.js";
import { playerCalls } from "./api/player-calls.js";
import { Ground } from "./players/ground.js";
import { Sync } from "./players/sync.js";
import { onUse } from "./changes/using.js";
import { Viewers } from "./players/viewers.js";
import { loadOptions } from "./catalog/dialects.js";

/** The calls whose form differs from a mod's. */
function gameCalls({ ledger, residence, definitions }: Parts): Record<string, Call> {
  const id = fullName.describe("id");
  const settings = inventorySettings.optional().describe("settings");
  const packing = packingOptions
    .extend({ timeMs: z.number().min(0).optional(), signal: z.instanceof(AbortSignal).optional() })
    .optional()
    .describe("options") satisfies z.ZodType<PackingOptions | undefined>;
  const handler = z.custom<(use: ItemUse) => unknown>(
    (value) => typeof value === "function",
    "expected a function",
  );
  return {
    create: call({
      args: [id, settings],
      run: (game, id, given) => residence.open(game, game.own(id), given, true),
    }),
    load: call({
      args: [id, settings],
      run: (game, id, given) => residence.open(game, game.own(id), given, false),
    }),
    unload: call({ args: [id], run: (game, id) => residence.unload(game.own(id)) }),
    loadItems: call({
      args: [
        z
          .union([z.string(), z.custom<Uint8Array>(ArrayBuffer.isView, "expected text or bytes")])
          .describe("json"),
        loadOptions,
      ],
      run: (game, json, options) => definitions.file(game, json, options?.dialect),
    }),
    onUse: call({
      args: [arg.item, handler.describe("handler")],
      run: (game, item, handler) => onUse(ledger, game, item, (use) => ({ ok: true, value: handler(use) })),
    }),
    tidy: call({
      args: [arg.id, packing],
      run: (game, id, options) => tidy(ledger, game, (draft) => draft.open(id), options),
    }),
    makeRoom: call({
      args: [arg.id, arg.item, packing],
      run: (game, id, item, options) => makeRoom(ledger, game, id, item, options),
    }),
  };
}

function checked(name: string, schema: z.ZodType, value: unknown): never {
  const { data, error } = schema.safeParse(value);
  if (error)
    fail("bad-argument", `inventory.${name}, ${schema.description}: ${describeIssues(error.issues, value)}`);
  return data as never;
}

/** Gives a host items and inventories, and offers mods the capability `inventory`. */
export function addInventory(host: BaseHost, options: InventoryOptions = {}): Inventories {
  if (!((options.ground?.reach ?? 1) > 0)) fail("bad-option", "The reach of the ground must be more than 0.");
  const ledger = new Ledger(host, options);
  const viewers = new Viewers(ledger);
  const sync = new Sync(ledger, viewers);
  const residence = new Residence(ledger, viewers);
  const expire = watchExpiry(ledger);
  const parts: Parts = { ledger, viewers, residence, definitions: new Definitions(ledger) };
  const shared = { ...sharedCalls(parts), ...playerCalls(parts) };
  const ground = options.ground && new Ground(ledger, residence, viewers);

  markEntrusted(ledger);
  const { beforeChange, afterChange, access, opened, closed, ...later } = ledger.hooks;
  for (const hook of [beforeChange, afterChange, access, opened, closed]) host.define(hook);
  for (const hook of Object.values(later)) ledger.kernel.defineDefault(hook);
  host.offer(inventoryCapability(parts, shared));
  ledger.kernel.journal.onLost(() => recover(ledger, residence, viewers));
  ledger.kernel.extend({
    prepare: (mod) => (mod.has("inventory") ? residence.prepare(mod) : undefined),
    started: (mod) => parts.definitions.started(mod),
    tick() {
      expire();
      ground?.tick();
      viewers.tick();
      sync.tick();
      residence.tick();
    },
    saving: () => residence.vault.saveClock(),
    restored: () => takeUpSave(ledger, residence, viewers),
    close: () => residence.vault.close(),
  });

  const functions = Object.entries({ ...shared, ...gameCalls(parts) }).map(([name, { args, run }]) => [
    name,
    (...given: unknown[]) =>
      run(ledger.game, ...args.map((schema, index) => checked(name, schema, given[index]))),
  ]);
  return { hooks: ledger.hooks, ...Object.fromEntries(functions) } as Inventories;
}
