import { fail } from "../../../errors.js";
import { quote } from "../../../kernel/text/index.js";
import type { Ledger } from "../ledger/ledger.js";
import { takePicks } from "../changes/add-remove.js";
import { leaving, planRename, transfer } from "../changes/moving.js";
import { isStackId, modOf, qualify, unqualified } from "../model/names.js";
import { refusal, type Result } from "../refusals.js";
import type { Residence } from "./residence.js";
import type { Scope } from "../ledger/scope.js";
import { checkCount, pick } from "../ledger/select.js";
import type { TransferOptions } from "../model/shapes.js";
import { storeRefusal, type Vault } from "./vault.js";

/* Calls that name an inventory which need not be loaded. */

/** All of a running mod's inventories are loaded, so to a mod any other plain name means one of the game's. */
export function storedId(ledger: Ledger, scope: Scope, name: string): string {
  const own = scope.own(name);
  return ledger.containers.has(own) || name.startsWith("@") || !scope.may("read", name) ? own : name;
}

function isGone({ kernel }: Ledger, { mod }: Scope): boolean {
  return mod !== undefined && !kernel.full(mod).alive;
}

const FUEL_PER_READ = 2_000;
const READS_AT_ONCE = 32;

/** What is not loaded is read without being loaded, a little at a time so that the game goes on. */
async function ownedBy(
  ledger: Ledger,
  vault: Vault,
  scope: Scope,
  ids: readonly string[],
  owner: string,
): Promise<string[]> {
  const { containers, kernel } = ledger;
  const found = ids.filter((id) => containers.get(id)?.settings.owner === owner);
  const stored = ids.filter((id) => !containers.has(id));
  if (stored.length === 0 || isGone(ledger, scope)) return found;
  const giveBack = scope.mod && kernel.reserve(scope.mod, "searches of stored inventories", 4);
  try {
    for (let at = 0; at < stored.length && !isGone(ledger, scope); at += READS_AT_ONCE) {
      if (at > 0) await new Promise((resume) => setTimeout(resume));
      const batch = stored.slice(at, at + READS_AT_ONCE);
      scope.mod?.charge(batch.length * FUEL_PER_READ);
      const owners = await Promise.all(batch.map((id) => vault.ownerOf(id)));
      found.push(...batch.filter((_, index) => owners[index] === owner));
    }
  } finally {
    giveBack?.();
  }
  return found;
}

export async function list(
  ledger: Ledger,
  { vault }: Residence,
  scope: Scope,
  start = "",
  owner?: string,
): Promise<string[]> {
  const prefix = scope.own(start);
  if (isStackId(prefix) || (prefix.startsWith("@") && !prefix.includes("/"))) return [];
  scope.require("read", prefix);
  const mod = modOf(prefix);
  const loaded = mod === undefined ? ledger.homes.keys() : (ledger.usage.get(mod)?.ids ?? []);
  const here = [...loaded].filter((id) => id.startsWith(prefix) && modOf(id) === mod);
  scope.mod?.charge((mod === undefined ? ledger.homes.size : here.length) * 40);
  const ids = new Set([...here, ...(await vault.ids(prefix))]);
  if (scope.mod && ids.size > ledger.limits.inventoriesPerMod)
    fail("over-quota", "Too many ids start with that.");
  const found =
    owner === undefined
      ? [...ids]
      : await ledger.kernel.track(ownedBy(ledger, vault, scope, [...ids], owner));
  return found.sort().map((id) => scope.showInventory(id));
}

/** The inventory stays with the game or the mod that has it. */
export async function rename(
  ledger: Ledger,
  residence: Residence,
  scope: Scope,
  inventory: string,
  name: string,
): Promise<Result> {
  const found = ledger.read(scope, (draft) => draft.find(inventory, "write"));
  if (!found || isStackId(found.id)) return refusal("unknown-inventory");
  const from = found.id;
  const to = qualify(modOf(from), unqualified(name));
  return residence.inTurn(to, async (): Promise<Result> => {
    if (!ledger.containers.has(to) && !found.settings.temporary) {
      const [refused] = await residence.vault.fetch([to], 0);
      if (refused) return refused.reason === "owned-elsewhere" ? refusal("already-exists") : refused;
    }
    const keep = residence.kept.has(from);
    const result = isGone(ledger, scope)
      ? refusal("changed")
      : ledger.run(scope, "rename", (draft) => planRename(draft, from, to), { unruled: true });
    if (!ledger.containers.has(to)) return result;
    if (result.ok && keep) residence.kept.add(to);
    residence.watch(to);
    residence.vault.deliver(to);
    return result;
  });
}

/** A transfer if the target is here; otherwise the items leave with the same write that posts them. */
export async function send(
  ledger: Ledger,
  { vault }: Residence,
  scope: Scope,
  [source, target, item, count, options = {}]: [string, string, string, number?, TransferOptions?],
): Promise<Result<{ delivered: boolean }>> {
  const to = storedId(ledger, scope, target);
  if (!isStackId(to)) scope.require("write", to);
  try {
    if (!ledger.containers.has(to) && (isStackId(to) || !(await ledger.kernel.track(vault.exists(to))))) {
      return refusal("unknown-inventory", `There is no inventory ${quote(target)}.`);
    }
  } catch (thrown) {
    return storeRefusal(thrown);
  }
  if (isGone(ledger, scope)) return refusal("changed");
  return ledger.run(scope, "send", (draft) => {
    if (draft.get(to)) {
      transfer(draft, source, target, item, count, options);
      return { delivered: true };
    }
    const from = draft.open(source);
    const picks = pick(draft, leaving(draft, from, to, item, options), item, checkCount(count));
    for (const { id, stack, count } of picks) draft.record("remove", stack, count, { from: id, to });
    vault.post(draft, from, to, takePicks(draft, picks));
    return { delivered: false };
  });
}
