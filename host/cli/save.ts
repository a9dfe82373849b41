import { existsSync, statSync } from "node:fs";
import path from "node:path";
import { type Command, Option } from "commander";
import { fail } from "../errors.js";
import { putBack, saveOf } from "../features/saves/index.js";
import { type Journal, openJournal, readSave, type Store } from "../kernel/store/index.js";
import { MAX_SAVE_BYTES } from "../kernel/store/save-file.js";
import { unpackSave } from "../kernel/store/save-records.js";
import { printable } from "../kernel/text/index.js";
import { defaultLimits } from "../limits.js";
import { postgresStore, sqliteStore } from "../node/stores/index.js";
import { counted, print, printJson, table } from "./output.js";
import { readBytes } from "./read-file.js";
import { writeFile } from "./write-file.js";

interface SaveFlags {
  from?: string;
  to?: string;
  server?: string;
  schema?: string;
  replace?: boolean;
  json?: boolean;
}

function storeAt(place: string, { from, server, schema }: SaveFlags): Store {
  if (/^(\w+:\/\/|socket:)/.test(place)) return postgresStore(place, { server, schema });
  if (server ?? schema) fail("bad-option", "--server and --schema are for a PostgreSQL URL.");
  const file = statSync(place, { throwIfNoEntry: false })?.isDirectory()
    ? path.join(place, "modyard.db")
    : place;
  if (from !== undefined && !existsSync(file)) fail("file-not-found", `${printable(file)} does not exist.`);
  return sqliteStore(file);
}

async function withJournal<Result>(
  store: Store,
  work: (journal: Journal) => Promise<Result>,
): Promise<Result> {
  // A write that fails for good is reported by `close`.
  const journal = await openJournal(store, { limits: defaultLimits, warn: () => undefined });
  return work(journal).finally(() => journal.close());
}

async function exportStore(journal: Journal): Promise<Uint8Array> {
  const moment = journal.moment();
  // A store does not record which mods ran on it.
  return saveOf(moment, journal.server, []).finally(moment.end);
}

async function importSave(journal: Journal, bytes: Uint8Array, replace = false): Promise<void> {
  const moment = journal.moment();
  try {
    for await (const page of replace ? [] : moment.pages()) {
      if (page.length > 0) fail("bad-option", "The store is not empty. Add --replace to lose what it holds.");
    }
  } finally {
    moment.end();
  }
  await putBack(journal, bytes, { keeps: () => false, before() {}, after() {} });
}

async function contentsOf(bytes: Uint8Array): Promise<{ space: string; records: number; chars: number }[]> {
  return [...(await unpackSave(bytes))].map(([space, texts]) => ({
    space,
    records: texts.size,
    chars: [...texts.values()].reduce((sum, { length }) => sum + length, 0),
  }));
}

async function save(file: string, flags: SaveFlags): Promise<void> {
  const { from, to, replace, json } = flags;
  if (from !== undefined && !replace && existsSync(file)) {
    fail("bad-option", `${printable(file)} exists. Add --replace to write over it.`);
  }
  const bytes =
    from === undefined
      ? readBytes(file, MAX_SAVE_BYTES)
      : await withJournal(storeAt(from, flags), exportStore);
  // Read whole before a store is made for it.
  const [{ mods }, spaces] = [readSave(bytes), await contentsOf(bytes)];
  if (from !== undefined) writeFile(file, bytes);
  if (to !== undefined)
    await withJournal(storeAt(to, flags), (journal) => importSave(journal, bytes, replace));
  if (json) return printJson({ file, bytes: bytes.length, mods, spaces });

  const number = (count: number): string => count.toLocaleString("en-US");
  const rows = spaces.map(({ space, records, chars }) => [space, number(records), number(chars)]);
  const total = counted(
    spaces.reduce((sum, { records }) => sum + records, 0),
    "record",
  );
  print(
    printable(`Mods: ${mods.map(({ id, version }) => `${id} ${version}`).join(", ") || "none listed"}`),
    "",
    ...table([["Space", "Records", "Characters"], ...rows], [1, 2]),
    "",
    `${printable(file)} ${from === undefined ? "has" : "was written with"} ${total} in ${counted(bytes.length, "byte")}.`,
    ...(to === undefined ? [] : ["The store now holds the same."]),
  );
}

export function addSaveCommand(program: Command): void {
  program
    .command("save")
    .description("list what a save holds, or move its data to or from an SQLite or PostgreSQL store")
    .argument("<file>", "the save")
    .option("--from <store>", "write the save from this SQLite file or postgres:// URL")
    .addOption(new Option("--to <store>", "fill this store from the save").conflicts("from"))
    .option("--replace", "write over a file that exists, or a store that is not empty")
    .option("--server <name>", 'whose data it is in PostgreSQL (default: "main")')
    .option("--schema <name>", 'where the tables are in PostgreSQL (default: "modyard")')
    .option("--json", "print one JSON document")
    .action(save);
}
