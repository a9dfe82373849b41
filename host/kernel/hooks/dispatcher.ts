import type { Dispose, Mod } from "../../../sandbox/capability.js";
import type { Fields } from "../../../sandbox/record.js";
import { fail } from "../../errors.js";
import { didYouMean, quote } from "../text/index.js";
import { Chain, type Subscription } from "./chain.js";
import type { Hook } from "./hook.js";

/** Mods are stopped at `nestedCalls`, so only the game's own handlers can get this deep. */
const MAX_DEPTH = 100;
const KINDS = ["notify", "modify", "veto"];

/** A mod's hook is named "id:name". */
function isModHook(name: string): boolean {
  return name.includes(":");
}

/** All hooks of one host. */
export class Dispatcher {
  private readonly chains = new Map<string, Chain>();
  /** Each hook given to `defineDefault`, and what it is defined as. */
  private readonly defaults = new Map<Hook, Hook>();
  private hasRenamed = false;
  private depth = 0;

  /** The game's hooks. */
  defined(): Hook[] {
    return [...this.chains.values()].flatMap(({ hook }) => (hook && !isModHook(hook.name) ? [hook] : []));
  }

  find(name: string): Hook | undefined {
    return this.chains.get(name)?.hook;
  }

  /** How many handlers a hook has. */
  size(name: string): number {
    const chain = this.chains.get(name);
    return chain ? chain.handlers.length + chain.observers.length : 0;
  }

  define(hook: Hook): void {
    if (typeof hook?.name !== "string" || !/^[A-Za-z][\w.-]*$/.test(hook.name)) {
      fail(
        "bad-option",
        `A hook's name has letters, digits, ".", "-" and "_", unlike ${quote(String(hook?.name))}.`,
      );
    }
    if (!KINDS.includes(hook.kind) || !hook.event?.shape) {
      fail(
        "bad-option",
        `The hook "${hook.name}" needs a kind (${KINDS.join(", ")}) and an event made by z.object.`,
      );
    }
    const taken = this.find(hook.name);
    if (taken === hook) return;
    for (const [given, now] of this.defaults) {
      if (now !== taken) continue;
      this.chains.delete(now.name);
      this.defineDefault(given, `modyard.${now.name}`);
    }
    this.install(hook);
  }

  /** Defines a built-in hook whose name games were free to use. If a game does, this one becomes "modyard.NAME". */
  defineDefault(given: Hook, name = given.name): void {
    if (this.find(name)) return this.defineDefault(given, `modyard.${name}`);
    const hook = name === given.name ? given : { ...given, name };
    this.install(hook);
    this.defaults.set(given, hook);
    this.hasRenamed ||= hook !== given;
  }

  nameOf(hook: Hook): string {
    return ((this.hasRenamed && this.defaults.get(hook)) || hook).name;
  }

  /** Defines a hook without checking its name, and gives the function that takes it away. Handlers outlast it. */
  install(hook: Hook): Dispose {
    if (this.find(hook.name)) fail("already-defined", `There is a hook ${quote(hook.name)} already.`);
    const chain = this.chainOf(hook.name);
    chain.define(hook, isModHook(hook.name));
    return () => {
      chain.hook = undefined;
      this.forgetIfUnused(hook.name);
    };
  }

  /** Another mod's hook need not exist yet, nor ever. */
  subscribe(name: string, options: Omit<Subscription, "active">): Dispose {
    if (!isModHook(name) && !this.find(name)) this.unknown(name);
    const chain = this.chainOf(name);
    const subscription = { ...options, active: true };
    chain.add(subscription);
    return () => {
      chain.remove(subscription);
      this.forgetIfUnused(name);
    };
  }

  fire(name: string, event: Fields): unknown {
    const chain = this.chains.get(name);
    if (!chain?.hook) return this.unknown(name);
    if (this.depth >= MAX_DEPTH)
      fail("too-deep", `"${name}" was fired from within ${MAX_DEPTH} other hooks.`);
    this.depth++;
    try {
      return chain.walk(chain.hook, event);
    } finally {
      this.depth--;
    }
  }

  /** Fires a notify hook for one mod alone. */
  fireFor(mod: Mod, given: Hook): void {
    const hook = this.defaults.get(given) ?? given;
    const chain = this.chainOf(hook.name);
    const own = [...chain.handlers, ...chain.observers].filter(
      ({ handler }) => typeof handler !== "function" && handler.mod === mod,
    );
    chain.notify(hook, own, {});
  }

  private unknown(name: string): never {
    const hint = didYouMean(
      name,
      this.defined().map((hook) => hook.name),
    );
    return fail("unknown-hook", `This game defines no hook ${quote(name)}.${hint}`);
  }

  private chainOf(name: string): Chain {
    let chain = this.chains.get(name);
    if (!chain) this.chains.set(name, (chain = new Chain()));
    return chain;
  }

  private forgetIfUnused(name: string): void {
    if (!this.find(name) && this.size(name) === 0) this.chains.delete(name);
  }
}
