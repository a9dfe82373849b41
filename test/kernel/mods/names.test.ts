import { addChat, addContent, createHost, defineCapability, defineFunction, defineHook, z } from "modyard";
import { expect, test } from "vitest";
import { addBuiltIns } from "../../../host/built-ins.js";
import { kernelOf } from "../../../host/kernel/mods/index.js";
import { mod, testHost } from "../../support/mods.js";

const own = (name) =>
  defineCapability({
    name,
    description: "The game's own",
    functions: {
      whose: defineFunction({ description: "", args: [], returns: z.string(), handler: () => "game" }),
    },
  });

const FIRST_RELEASE =
  "hooks storage commands mods settings players rules grid inventory input chat hud".split(" ");

async function laterNames() {
  const host = await createHost();
  addBuiltIns(host);
  const { capabilities } = kernelOf(host).offered();
  await host.close();
  return capabilities.map(({ name }) => name).filter((name) => !FIRST_RELEASE.includes(name));
}

test.for(["before", "after"])(
  "a game's capability, offered %s a later built-in one, keeps its name",
  async (when) => {
    const names = await laterNames();
    expect(names).toEqual(expect.arrayContaining(["content", "jobs", "panels"]));
    const { host, load, logs, faults } = await testHost();
    if (when === "after") addBuiltIns(host);
    for (const name of names) host.offer(own(name));
    if (when === "before") addBuiltIns(host);
    const script = `import * as api from "modyard/mod";
    for (const name of ${JSON.stringify(names)}) console.log(api[name].whose());
    try { api.modyardContent.language("ann"); } catch (error) { console.log(error.code); }`;
    await load(mod("old", { "main.js": script, "locale/en.json": "not JSON" }, { permissions: names }));
    expect(logs).toEqual([...names.map(() => "game"), "not-permitted"]);
    expect(faults).toEqual([]);
  },
);

test("the built-in capability works under its other name, also where a hook's permission took the first", async () => {
  const { host, load, logs } = await testHost();
  addContent(host);
  host.define(
    defineHook({ name: "x", kind: "notify", description: "", permission: "content", event: z.object({}) }),
  );
  const script = `import { modyardContent } from "modyard/mod"; console.log(modyardContent.text("hi"));`;
  await load(
    mod(
      "new",
      { "main.js": script, "locale/en.json": '{ "hi": "Hello" }' },
      { permissions: ["modyardContent"] },
    ),
  );
  expect(logs).toEqual(["Hello"]);
});

test("a name of the first release is still refused", async () => {
  const { host } = await testHost();
  addChat(host);
  expect(() => host.offer(own("chat"))).toThrow(/already/);
});

test.for(["before", "after"])(
  "a game's hook, defined %s a later built-in one, is a hook apart",
  async (when) => {
    const { host } = await testHost();
    const [games, builtIn] = [0, 1].map(() =>
      defineHook({ name: "drop", kind: "notify", description: "", event: z.object({}) }),
    );
    if (when === "before") host.define(games);
    kernelOf(host).defineDefault(builtIn);
    if (when === "after") host.define(games);
    const heard = [];
    host.on(games, () => void heard.push("game"));
    host.on(builtIn, () => void heard.push("built-in"));
    host.fire(builtIn, {});
    host.fire(games, {});
    expect(heard).toEqual(["built-in", "game"]);
  },
);

const FIRST_HOOKS =
  /^(tick|init|unload|(players|rules|chat)\.\w+|inventory\.(beforeChange|afterChange|access|opened|closed))$/;

test("a game may define any hook that came after the first release", async () => {
  const { host } = await testHost();
  addBuiltIns(host);
  const later = kernelOf(host)
    .offered()
    .hooks.filter(({ name }) => !FIRST_HOOKS.test(name));
  expect(later.map(({ name }) => name)).toContain("save");
  for (const { name } of later) {
    const own = defineHook({ name, kind: "veto", description: "", event: z.object({}) });
    host.define(own);
    host.on(own, () => false);
    expect(host.fire(own, {}), name).toMatchObject({ ok: false });
  }
});
