import fc from "fast-check";
import { memoryStore } from "modyard";
import { describe, expect, test } from "vitest";
import { kernelOf } from "../../../host/kernel/mods/index.js";
import { mod } from "../../support/mods.js";
import { managed, plain, zipOf } from "./managed.js";

describe("permissions", () => {
  test("a review gives them in plain words and runs nothing; installing needs a decision", async () => {
    const { manager, logs, status } = await managed();
    const zip = zipOf(plain("a", { permissions: ["storage", "commands", "telepathy"] }));
    expect(await manager.review({ zip })).toMatchObject({
      review: {
        id: "a",
        permissions: [
          { description: "Keep its own data between sessions" },
          { description: "Add console commands" },
        ],
        warnings: [{ code: "unknown-permission" }],
      },
    });
    expect(await manager.install({ zip })).toMatchObject({ reason: "needs-grant" });
    expect([logs, manager.list()]).toEqual([[], []]);
    const installed = await manager.install({ zip }, { grant: ["storage", "mods"] });
    expect(installed).toMatchObject({
      mod: { state: "running", permissions: [{ granted: true }, { granted: false }] },
    });
    expect(status("a").granted).toEqual(["storage"]);
    await manager.grant("a", ["commands"]);
    expect(status("a").granted).toEqual(["commands"]);
  });

  test("an update that asks for more needs a new grant, and the old version runs until then", async () => {
    const { manager, status } = await managed();
    await manager.install(plain("a", { permissions: ["storage"] }), { grant: "all" });
    expect(await manager.install(plain("a", { version: "1.1.0", permissions: ["storage"] }))).toMatchObject({
      ok: true,
    });
    const greedy = plain("a", { version: "2.0.0", permissions: ["storage", "mods"] });
    expect(await manager.install(greedy)).toMatchObject({
      reason: "needs-grant",
      message: expect.stringContaining('"mods"'),
    });
    expect(status("a")).toMatchObject({
      state: "running",
      manifest: { version: "1.1.0" },
      granted: ["storage"],
    });
    const reviewed = await manager.review(greedy);
    expect(
      reviewed.ok && [reviewed.review.replaces, ...reviewed.review.permissions.map((p) => p.granted)],
    ).toEqual(["1.1.0", true, undefined]);
    await manager.install(greedy, { grant: "all" });
    expect(status("a")).toMatchObject({ manifest: { version: "2.0.0" }, granted: ["storage", "mods"] });
  });

  test("a bundled mod that asks for more after a restart waits for its grant", async () => {
    const store = memoryStore();
    const first = await managed({ store });
    await first.manager.load([plain("a", { permissions: ["storage"] })]);
    expect(first.states()).toEqual(["a needs-grant"]);
    await first.manager.grant("a", ["storage"]);
    expect(first.states()).toEqual(["a running"]);
    await first.host.close();
    const { manager, states, logs } = await managed({ store });
    await manager.load([plain("a", { permissions: ["storage", "mods"] })]);
    expect([states(), logs]).toEqual([["a needs-grant"], []]);
  });

  test("a zip that takes a bundled mod's id does not get the game's trust, and can be removed again", async () => {
    const { manager, status } = await managed();
    await manager.load([plain("a", { permissions: ["storage"] })], { grant: "all" });
    const other = plain("a", { version: "9.0.0", permissions: ["storage"] });
    expect(await manager.install(other)).toMatchObject({ reason: "needs-grant" });
    await manager.install(other, { grant: "all" });
    await manager.remove("a");
    expect(status("a")).toMatchObject({ manifest: { version: "1.0.0" }, granted: ["storage"] });
    expect(await manager.remove("a")).toMatchObject({ reason: "not-managed" });
  });
});

describe("installing", () => {
  test("an update that cannot start leaves the old version, its grants and its zip", async () => {
    const store = memoryStore();
    const { host, manager, status } = await managed({ store });
    await manager.install(plain("a", { permissions: ["storage"] }, `storage.set("k", 1);`), { grant: "all" });
    const broken = plain("a", { version: "2.0.0", permissions: ["storage"] }, `throw new Error("oops");`);
    expect(await manager.install(broken, { grant: [] })).toMatchObject({
      reason: "script-error",
      message: expect.stringContaining("main.js:1"),
      fault: { file: "main.js", line: 1 },
    });
    expect(status("a")).toMatchObject({ state: "running", granted: ["storage"] });
    await host.close();
    expect(await (await managed({ store })).manager.load()).toMatchObject([
      { version: "1.0.0", state: "running" },
    ]);
  });

  test("what is broken or past a limit is refused, and not kept", async () => {
    const { manager, load, states } = await managed({ limits: { installedMods: 1, installedBytes: 500 } });
    await load(plain("own"));
    const reason = async (source) => ((await manager.install(source)) as { reason?: string }).reason;
    expect(await reason({ zip: new Uint8Array(40) })).toBe("bad-package");
    expect(await reason(mod("a", "let = ;"))).toBe("syntax-error");
    expect(await reason(plain("own"))).toBe("not-managed");
    expect(await reason(mod("a", " ".repeat(500)))).toBe("over-quota");
    expect([await reason(plain("a")), await reason(plain("a")), await reason(plain("b"))]).toEqual([
      undefined,
      undefined,
      "over-quota",
    ]);
    expect(states()).toEqual(["own running", "a running"]);
  });

  test("removing a mod forgets its grants and keeps its data", async () => {
    const { manager, logs } = await managed();
    const counter = plain(
      "a",
      { permissions: ["storage"] },
      `console.log(storage.get("k")); storage.set("k", 1);`,
    );
    await manager.install(counter, { grant: "all" });
    await manager.remove("a");
    expect(await manager.install(counter)).toMatchObject({ reason: "needs-grant" });
    await manager.install(counter, { grant: "all" });
    expect(logs).toEqual(["a", "undefined", "a", "1"]);
  });

  test("damaged records disable or refuse their own mod only", async () => {
    const store = memoryStore();
    const first = await managed({ store });
    for (const id of ["a", "b", "c"]) await first.manager.install(plain(id));
    const { journal } = kernelOf(first.host);
    (await journal.table("manager")).setText("mod/a", "{");
    journal.space("manager-zips").put("b", "not base64!");
    await first.host.close();
    const { manager, states, warnings } = await managed({ store });
    await manager.load();
    expect(states()).toEqual(["a disabled", "b refused", "c running"]);
    expect(warnings.map(({ code }) => code)).toEqual(["store-damaged", "bad-package"]);
  });
});

describe("running", () => {
  test("only the mods that must restart do", async () => {
    const { manager, logs } = await managed();
    await manager.load(
      ["a", "b", "c", "d"].map((id) => plain(id)),
      { disabled: ["d"] },
    );
    const started = async (change: Promise<unknown>) => (await change, logs.splice(0).join(""));
    expect(await started(manager.enable("d"))).toBe("abcd");
    expect(await started(manager.enable("b", false))).toBe("");
    expect(await started(manager.order(["a", "d"]))).toBe("dc");
    expect(await started(manager.install(plain("a")))).toBe("a");
    expect(await manager.order(["z"])).toMatchObject({ reason: "unknown-mod" });
  });

  test("conflicts and dependencies are shown, and follow each change", async () => {
    const { manager, states } = await managed();
    await manager.load([
      plain("a", { group: "Arena" }),
      plain("b", { group: "arena" }),
      plain("c", { dependencies: ["b"] }),
    ]);
    expect(manager.list()).toMatchObject([
      { state: "running", conflicts: ["b"] },
      { state: "refused", conflicts: ["a"], fault: { code: "conflict" } },
      { state: "refused", fault: { code: "missing-dependency" } },
    ]);
    await manager.order(["b"]);
    expect(states()).toEqual(["b running", "a refused", "c running"]);
    await manager.enable("b", false);
    expect(states()).toEqual(["b disabled", "a running", "c refused"]);
  });

  test("a mod that failed shows its fault, and can be restarted", async () => {
    const { manager, states, ticks } = await managed({ limits: { faultsBeforeStop: 1 } });
    await manager.load([plain("a", {}, `setTimeout(() => null.x);`), plain("b", { dependencies: ["a"] })]);
    let notices = 0;
    manager.watch(() => notices++);
    await ticks();
    expect(manager.list()).toMatchObject([
      { state: "stopped", fault: { code: "script-error" } },
      { state: "stopped" },
    ]);
    expect(notices).toBe(2);
    await manager.restart("a");
    expect(states()).toEqual(["a running", "b running"]);
  });

  test("after any changes, a restart of the game gives the same mods, order and grants", async () => {
    const id = fc.constantFrom("a", "b", "c", "d");
    const ids = fc.uniqueArray(id, { maxLength: 1 });
    const permissions = fc.subarray(["storage", "mods"]);
    const manifest = fc.record({ dependencies: ids, optionalDependencies: ids, conflicts: ids, permissions });
    const change = fc.oneof(
      {
        weight: 3,
        arbitrary: fc
          .tuple(id, manifest, permissions)
          .map(([name, fields, grant]) => ["install", mod(name, {}, fields), { grant }]),
      },
      fc.tuple(fc.constant("enable"), id, fc.boolean()),
      fc.tuple(fc.constant("grant"), id, permissions),
      fc.tuple(fc.constant("order"), fc.uniqueArray(id)),
      fc.tuple(fc.constant("remove"), id),
    );
    const property = fc.asyncProperty(fc.array(change, { maxLength: 25, size: "max" }), async (changes) => {
      const store = memoryStore();
      const pictures = [];
      for (const steps of [changes, []]) {
        const { host, manager } = await managed({ store });
        await manager.load([mod("a", {}), mod("b", {}, { permissions: ["mods"] })], { grant: "all" });
        await Promise.all(steps.map(([name, ...args]) => manager[name as string](...args)));
        pictures.push([manager.list(), host.mods()]);
        await host.close();
      }
      expect(pictures[0]).toEqual(pictures[1]);
    });
    await fc.assert(property, { seed: 5, numRuns: 30 });
  });
});

test("files gives a copy of the version in force, which can be changed and installed", async () => {
  const { manager, logs, load } = await managed();
  await load(mod("fixed", ""));
  await manager.load([mod("a", "console.log(1)")]);
  const script = () => new TextDecoder().decode(manager.files("a")!["main.js"]);
  manager.files("a")!["main.js"].fill(0);
  expect(script()).toBe("console.log(1)");
  await manager.install({ files: { ...manager.files("a"), "main.js": "console.log(2)" } });
  expect([script(), logs.length]).toEqual(["console.log(2)", 2]);
  await manager.remove("a");
  expect(script()).toBe("console.log(1)");
  expect([manager.files("fixed"), manager.files("nobody")]).toEqual([undefined, undefined]);
});
