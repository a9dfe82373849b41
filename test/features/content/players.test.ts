import { addChat, addHud, addInput, addInventory, addManager, addServer, type ContentOptions } from "modyard";
import { chatOf, type Client, contentOf, createClient, managerOf, type Transport } from "modyard/client";
import { expect, test } from "vitest";
import { mod } from "../../support/mods.js";
import { contentGame, contentMod, foeMod, png } from "./game.js";

async function served(options?: ContentOptions, limits = {}) {
  const game = await contentGame(options, { limits });
  const server = addServer(game.host);
  const clients: Client[] = [];
  async function join(id: string, cache?: Map<string, Uint8Array>) {
    const link = server.connect({ id, name: id });
    const sizes: number[] = [];
    const counting: Transport = {
      send: (text) => link.send(text),
      close: () => link.close(),
      listen: ({ message, closed }) =>
        link.listen({ closed, message: (text) => (sizes.push(String(text).length), message(text)) }),
    };
    const client = createClient(counting);
    const content = contentOf(client, { cache });
    clients.push(client);
    await content.loaded();
    return { client, content, sizes, bytes: () => sizes.splice(0).reduce((sum, size) => sum + size, 0) };
  }
  async function sync() {
    await game.ticks(2);
    await Promise.all(clients.map((client) => contentOf(client).loaded()));
  }
  return { ...game, server, join, sync };
}

const shown = (client: Client, channel: string) =>
  JSON.stringify([...client.channel(`modyard.${channel}`).state.values()]);

test("players get visible tables and assets in small pieces, and from their cache the next time", async () => {
  const { load, join, sync, rows, host } = await served();
  const picture = png(8, 8, 300_000);
  await load(
    contentMod("a", {
      "assets/Wasp.png": picture,
      "data/foes.json": { wasp: { lives: 1, speed: 1 }, ant: { lives: 1, speed: 1 } },
    }),
  );
  const cache = new Map<string, Uint8Array>();
  const ann = await join("ann", cache);
  expect(Object.entries(ann.content.rows("foes"))).toEqual(Object.entries(rows));
  expect(ann.content.rows("ores")).toEqual({});
  expect(Buffer.compare(ann.content.asset("a:wasp.png")!.bytes, picture)).toBe(0);
  expect(ann.content.progress.loadedBytes).toBeGreaterThan(300_000);
  expect(Math.max(...ann.sizes)).toBeLessThan(90_000);

  expect((await join("bob", cache)).bytes()).toBeLessThan(2_000);
  for (const bytes of cache.values())
    cache.set(
      [...cache].find(([, one]) => one === bytes)![0],
      bytes.map(() => 7),
    );
  expect(Buffer.compare((await join("cat", cache)).content.asset("a:wasp.png")!.bytes, picture)).toBe(0);

  const url = ann.content.url("a:wasp.png")!;
  const gone: string[] = [];
  ann.content.subscribe(({ tables, assets }) => gone.push(...(tables.foes ?? []), ...assets));
  await host.unload("a");
  await sync();
  expect(gone.sort()).toEqual(["a:Wasp.png", "ant", "wasp"]);
  await expect(fetch(url)).rejects.toThrow();
});

test("a change to one row of a large table sends one page of it", async () => {
  const { load, join, sync } = await served();
  await load(
    foeMod(
      "a",
      Object.fromEntries(Array.from({ length: 4000 }, (_, i) => [`foe${i}`, { lives: 1, speed: i }])),
    ),
  );
  const ann = await join("ann");
  const whole = ann.bytes();
  await load(foeMod("b", { foe7: { lives: 9 } }));
  await sync();
  expect(ann.content.rows("foes").foe7).toEqual({ lives: 9, speed: 7 });
  expect(ann.bytes()).toBeLessThan(whole / 10);
});

const WORDS = ["mod", "setting", "item", "action", "section", "bar", "menu", "choice", "prompt", "note"];
const locale = (language: string, stung: string) => ({
  ...Object.fromEntries(WORDS.map((word) => [word, `${language} ${word}`])),
  stung,
});
const SCRIPT = `import { chat, content, hud, input, inventory } from "modyard/mod";
  inventory.defineItem({ name: "sting", label: "@a:item" });
  input.addAction({ name: "buzz", label: "@a:action", section: "@a:section", keys: ["KeyB"] });
  hud.setBar({ id: "b", label: "@a:bar", value: 1 });
  hud.defineMenu({ id: "m", title: "@a:menu", items: [{ label: "@a:choice" }] });
  hud.setPrompt({ position: [0, 0], label: "@a:prompt" });
  for (const player of ["ann", "bob"]) hud.openMenu(player, "m");
  hud.notify(content.key("note"));
  chat.send(content.key("stung", { count: 2 }), { name: "@a:mod" });
  console.log(content.text("stung", { player: "bob", values: { count: 1 } }));`;

test("wherever a mod shows text, each player sees their own language", async () => {
  const { host, load, join, sync, server, content, logs, faults } = await served();
  const inventory = addInventory(host);
  for (const add of [addChat, addHud, addInput]) add(host);
  addManager(host, { mayManage: () => true });
  const [ann, bob] = [await join("ann"), await join("bob")];
  await bob.content.setLanguage("es-MX");
  const files = {
    "main.js": SCRIPT,
    "locale/en.json": locale("en", "{count, plural, one {A sting} other {# stings}}"),
    "locale/es.json": locale("es", "{count, plural, one {Una picadura} other {# picaduras}}"),
  };
  const permissions = ["content", "chat", "hud", "input", "inventory"];
  await load(
    contentMod("a", files, {
      name: "@a:mod",
      permissions,
      settings: { s: { type: "boolean", label: "@a:setting" } },
    }),
  );
  expect([faults, logs]).toEqual([[], ["Una picadura"]]);
  await inventory.create("box", { slots: 1 });
  expect(inventory.add("box", "@a/sting")).toMatchObject({ ok: true });
  for (const player of ["ann", "bob"]) {
    expect(await inventory.open(player, "box")).toMatchObject({ ok: true });
    server.update(player, { position: [0, 0] });
  }
  await chatOf(ann.client).say("@a:note");
  await sync();
  const everything = (client: Client) =>
    ["manager", "inventory", "input", "hud"].map((name) => shown(client, name)).join();
  for (const word of WORDS) {
    expect(everything(ann.client)).toContain(`"en ${word}"`);
    expect(everything(bob.client)).toContain(`"es ${word}"`);
  }
  const lines = (client: Client) => chatOf(client).messages.map(({ line }) => line);
  expect(lines(bob.client)).toEqual(["es mod: 2 picaduras", "ann: @a:note"]);
  expect([bob.content.language, bob.content.text("a:item"), content.language("bob")]).toEqual([
    "es",
    "es item",
    "es-MX",
  ]);

  content.setLanguage("bob", "en");
  await sync();
  expect([lines(bob.client)[0], bob.content.text("a:item")]).toEqual(["en mod: 2 stings", "en item"]);
  expect(await bob.content.setLanguage("<b>")).toMatchObject({ ok: false, reason: "bad-language" });
});

test("text that only looks like a key stays as it is", async () => {
  const { host, load, join, sync } = await served({ messages: { en: { hello: "Hello" } } });
  addHud(host);
  const ann = await join("ann");
  const texts = ["hello", "@hello", "@old:hello", "@game:hello there", "@game:hello{"];
  const code = `import { hud } from "modyard/mod"; for (const text of ${JSON.stringify(texts)}) hud.notify(text);`;
  await load(
    mod("old", { "main.js": code, "locale/en.json": '{ "hello": "Hi" }' }, { permissions: ["hud"] }),
  );
  await sync();
  expect(JSON.parse(shown(ann.client, "hud")).map(({ text }) => text)).toEqual(texts);
});

test("filling in a mod's messages for players has a budget", async () => {
  const { host, load, join, sync, warnings } = await served({}, { placeholdersPerTick: 2 });
  addHud(host);
  const ann = await join("ann");
  const code = `import { hud, content } from "modyard/mod"; for (const n of [1, 2, 3]) hud.notify(content.key("n", { n }));`;
  await load(
    contentMod("a", { "main.js": code, "locale/en.json": { n: "{n}" } }, { permissions: ["hud", "content"] }),
  );
  await sync();
  expect(shown(ann.client, "hud")).toContain('"text":"2"');
  expect(warnings).toMatchObject([{ code: "over-quota" }]);
});

test("only those who manage mods are shown conflicts, with each side and the winner", async () => {
  const { host, load, join, sync } = await served();
  addManager(host, { mayManage: (player) => player === "ann" });
  const [ann, bob] = [await join("ann"), await join("bob")];
  await load(foeMod("a", { bat: { lives: 3 } }), foeMod("b", { bat: { lives: 5 } }));
  await sync();
  const claims = [
    { mod: "a", value: "3" },
    { mod: "b", value: "5" },
  ];
  expect(managerOf(ann.client).conflicts).toEqual([
    { table: "foes", id: "bat", path: ["lives"], claims, winner: "b", original: "1" },
  ]);
  expect(managerOf(bob.client).conflicts).toEqual([]);
  await host.unload("b");
  await sync();
  expect(managerOf(ann.client).conflicts).toEqual([]);
});

test("a mod that is switched off still has its name, in the player's language", async () => {
  const { host, join, sync, content } = await served({ messages: { en: { a: "a" }, es: { a: "a" } } });
  const manager = addManager(host, { mayManage: () => true });
  const files = { "locale/en.json": { name: "Wasps", other: "x" }, "locale/es.json": { name: "Avispas" } };
  await manager.load([contentMod("wasps", files, { name: "@wasps:name" })], { disabled: ["wasps"] });
  const ann = await join("ann");
  await ann.content.setLanguage("es");
  await sync();
  expect(managerOf(ann.client).mods[0].name).toBe("Avispas");
  expect([content.text(manager.list()[0].name), content.text("wasps:other")]).toEqual([
    "Wasps",
    "wasps:other",
  ]);
});
