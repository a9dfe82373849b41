import { addPanels, addServer, defineCapability, defineFunction, z } from "modyard";
import { createClient, panelsOf } from "modyard/client";
import { testMod } from "modyard/testing";
import { describe, expect, onTestFinished, test } from "vitest";
import { mod, testHost } from "../../support/mods.js";

const IMPORT = 'import { commands, hooks, panels } from "modyard/mod";';
const PNG = Uint8Array.from(
  atob("iVBORw0KGgoAAAANSUhEUgAAAAEAAAABCAYAAAAfFcSJAAAADUlEQVR42mNk+M9QDwADhgGAWjR9awAAAABJRU5ErkJggg=="),
  (c) => c.charCodeAt(0),
);

/** The command "run" evaluates `steps[n]`. */
async function start(script: string, files = {}, options = {}) {
  const source = mod(
    "shop",
    { "main.tsx": `${IMPORT} ${script}`, ...files },
    { permissions: ["panels", "commands", "players", "content"] },
  );
  const tested = await testMod(source, options);
  onTestFinished(() => tested.close());
  const [ann, bob] = [await tested.join("ann"), await tested.join("bob")];
  const titles = (client) => panelsOf(client).open.map(({ root }) => root.title);
  const settle = async () => (await tested.tick(), await undefined);
  return { tested, ann, bob, titles, settle };
}

const command = (name: string, body: string) =>
  `commands.define({ name: "${name}", help: "", run() { ${body} } });`;

describe("events", () => {
  const FORM = `const log = (...args) => console.log(JSON.stringify(args));
    panels.show(<panel id="form" title="Form">
      <button onPress={log}>Go</button>
      <button disabled onPress={log}>Off</button>
      <column disabled><button onPress={log}>Inside off</button></column>
      <column hidden><button onPress={log}>Unseen</button></column>
      <checkbox label="Loud" onChange={log} />
      <slider label="Heat" min={1} max={9} step={2} onChange={log} />
      <numberField label="Count" min={0} onChange={log} />
      <choice label="Ore" options={["coal", { value: "au", label: "Gold" }]} onChange={log} />
      <textField label="Name" maxLength={3} onChange={log} onSubmit={(p, text) => log("sent", text)} />
      <tabs onChange={log}><tab label="One" />{["Two"].map((name) => <tab label={name} />)}<tab label="Three" disabled /></tabs>
      <text>Words</text>
    </panel>);`;

  test("each control gives its handler the player and the value", async () => {
    const { tested } = await start(FORM);
    await (await tested.find("ann", "Go")).press();
    for (const [label, value] of Object.entries({ Loud: true, Heat: 7, Count: 12, Ore: "au", Name: "Red" }))
      expect(await (await tested.find("bob", label)).set(value)).toEqual({ ok: true });
    await (await tested.find("ann", "Name")).submit("Al");
    await (await tested.find("ann", "Two")).press();
    expect(tested.logs.map((line) => JSON.parse(line))).toEqual([
      ["ann"],
      ["bob", true],
      ["bob", 7],
      ["bob", 12],
      ["bob", "au"],
      ["bob", "Red"],
      ["sent", "Al"],
      ["ann", 1],
    ]);
  });

  test("what a player could not have done never reaches the mod", async () => {
    const { tested, ann } = await start(FORM);
    const forged = [
      ["Go", 1],
      ["Off"],
      ["Inside off"],
      ["Words"],
      ["Form"],
      ["Loud", "yes"],
      ["Heat", 11],
      ["Heat", 2],
      ["Heat", "3"],
      ["Count", -1],
      ["Count", 0.5],
      ["Ore", "Gold"],
      ["Name", "Four"],
      ["Name", "a\nb"],
      ["Name"],
    ];
    for (const [label, value] of forged)
      expect((await (await tested.find("ann", label)).set(value)).ok, label).toBe(false);
    expect((await (await tested.find("ann", "Three")).press()).ok).toBe(false);
    const [panel] = panelsOf(ann).open;
    expect(await panelsOf(ann).use(panel, panel.root.children[3].children[0])).toMatchObject({
      reason: "stale-panel",
    });
    await expect(tested.find("ann", "Unseen")).rejects.toMatchObject({ code: "no-such-control" });
    expect(tested.logs).toEqual([]);
  });

  test("a player cannot use or close another's panel", async () => {
    const { tested, ann, bob, settle } = await start(
      command(
        "open",
        `panels.show(<panel id="a" title="A" player="ann" onClose={console.log}><button onPress={console.log}>Go</button></panel>);`,
      ),
    );
    tested.command("open");
    await settle();
    const [panel] = panelsOf(ann).open;
    expect(panelsOf(bob).open).toEqual([]);
    expect((await panelsOf(bob).use(panel, panel.root.children[0])).ok).toBe(false);
    expect((await panelsOf(bob).close(panel)).ok).toBe(false);
    expect(tested.logs).toEqual([]);
  });

  test.each([
    ["key={ware}", { ok: true }, ["pear"]],
    ["", { ok: false }, []],
  ])(
    "a press on its way as the list shifts lands on what was seen, or nowhere: %s",
    async (key, reply, logs) => {
      const { tested } = await start(`const wares = ["fig", "pear", "plum"];
      const draw = () => panels.show(<panel id="a" title="A">{wares.map((ware) => <row ${key}>{ware}<button onPress={() => console.log(ware)}>Buy</button></row>)}</panel>);
      draw(); ${command("shift", "wares.shift(); draw();")}`);
      const buy = await tested.find("ann", "Buy", { near: "pear" });
      await expect(tested.find("ann", "Buy")).rejects.toThrow("Several controls");
      tested.command("shift");
      expect(await buy.press()).toMatchObject(reply);
      expect(tested.logs).toEqual(logs);
    },
  );

  test("the latest handler is called, and a failing one is the mod's fault at its line", async () => {
    const { tested } = await start(
      `const draw = (n) => panels.show(<panel id="a" title="A">
        <button onPress={() => { console.log(n); if (n > 1) throw new Error("no"); draw(n + 1); }}>Go</button>
      </panel>); draw(0);`,
      {},
      { allowFaults: true },
    );
    const go = await tested.find("ann", "Go");
    expect([(await go.press()).ok, (await go.press()).ok, (await go.press()).ok]).toEqual([
      true,
      true,
      false,
    ]);
    expect(tested.logs).toEqual(["0", "1", "2"]);
    expect(tested.faults).toMatchObject([{ file: "main.tsx", line: 2 }]);
  });
});

test("closing is for one player, lasts through updates, and ends with show", async () => {
  const { tested, ann, bob, titles, settle } =
    await start(`const view = (title, player) => <panel id="a" title={title} player={player} anchor="top" onClose={console.log} />;
    panels.show(view("One"));
    ${command("update", 'panels.update(view("Two")); return `${panels.isOpen("a", "ann")} ${panels.update(view("No", "ann")).reason}`;')}
    ${command("show", 'panels.show(view("Two"));')} ${command("own", 'panels.show(view("Own", "bob"));')} ${command("close", 'panels.close("a");')}`);
  const after = async (line: string) => (tested.command(line), await settle(), [titles(ann), titles(bob)]);
  await (await tested.find("ann", "One")).close();
  expect(tested.logs).toEqual(["ann"]);
  expect(tested.command("update").output).toBe("false not-open");
  expect(await after("update")).toEqual([[], ["Two"]]);
  expect(await after("show")).toEqual([["Two"], ["Two"]]);
  expect(await after("own")).toEqual([["Two"], ["Own"]]);
  expect(await after("close")).toEqual([[], ["Own"]]);
  expect(await after("show")).toEqual([["Two"], ["Own"]]);
  await tested.host.unload("shop");
  await settle();
  for (const client of [ann, bob]) expect(client.channel("modyard.panels").state.size).toBe(0);
});

test.each([
  ["<buton />", /no control "buton".*button/],
  ['<button lable="x">Go</button>', /<button> "Go".*lable/],
  ['<button onPress="x">Go</button>', /expected a function/],
  ['<slider label="x" min={2} max={1} />', /min is more than max/],
  ['<bar label="x" value={NaN} />', /value/],
  ['<tab label="x" />', /must be inside <tabs>/],
  ["<table columns={[]}><text /></table>", /Only <row>/],
  ["<table columns={[]}><row card /></table>", /take no card/],
  ['<panel id="b" title="B" />', /outermost/],
  ['<image src="https://example.com/a.png" />', /expected an image/],
  ['<image src="gone.png" />', /no file/],
  ['<text color="url(x)" />', /colour/],
  ["{[1, 1].map((n) => <text key={n} />)}", /Two controls/],
  ['<bar label="x" value={1}>x</bar>', /cannot have children/],
  ["{Array(40).fill().reduce((inner) => <row>{inner}</row>, null)}", /nested/],
])("%s is refused with its cause, and the panel stays as it was", async (content, message) => {
  const { tested } = await start(`const good = <button onPress={() => console.log("pressed")}>Fine</button>;
    panels.show(<panel id="a" title="A">{good}{null}</panel>);
    ${command("bad", `try { panels.show(<panel id="a" title="B">{good}${content}</panel>); } catch (error) { return error.message; }`)}`);
  expect(tested.command("bad").output).toMatch(message);
  await tested.find("ann", "A");
  await (await tested.find("ann", "Fine")).press();
  expect(tested.logs).toEqual(["pressed"]);
});

test("quotas bound panels, controls and size", async () => {
  const limits = { panelsPerMod: 2, panelControls: 5, panelChars: 400 };
  const { tested } = await start(
    `const tried = (id, children) => { try { return panels.show({ type: "panel", id, title: id, children }).ok; } catch (error) { return error.code; } };
    console.log([tried("a", Array(9).fill("x")), tried("a", "x".repeat(500)), tried("a"), tried("b"), tried("c"), panels.close("a"), tried("c")].join());`,
    {},
    { limits },
  );
  expect(tested.logs).toEqual(["over-quota,over-quota,true,true,over-quota,true,true"]);
});

test("components, fragments, other files, images and translations", async () => {
  const { tested, ann, settle } = await start(
    `import { Ware } from "./ware.js";
    panels.show(<panel id="a" title="@shop:title"><>{[1, 2].map((n) => <Ware key={n} n={n} />)}</><choice label="c" options={["@shop:title"]} /></panel>);`,
    {
      "ware.tsx":
        'export const Ware = ({ n }: { n: number }) => <><image src="gem.png" /><text>Gem {n}{false} &amp; co</text></>;',
      "gem.png": PNG,
      "locale/en.json": '{ "title": "Market" }',
    },
  );
  await settle();
  const { root } = panelsOf(ann).open[0];
  expect(root.title).toBe("Market");
  expect(root.children.map(({ text, image }) => text ?? image?.slice(0, 14))).toEqual([
    "data:image/png",
    "Gem 1 & co",
    "data:image/png",
    "Gem 2 & co",
    undefined,
  ]);
  expect((await tested.find("ann", "c")).options).toEqual([{ value: "@shop:title", label: "Market" }]);
  expect([...ann.channel("modyard.panels").state.keys()].filter((key) => key.includes(":i"))).toHaveLength(1);
});

test("JSX goes through the build step, beside syntax that needs it", async () => {
  const { tested } = await start(`const same = (value) => value; @same class Shop {}
    panels.show(<panel id="a" title="A"><><text>{Shop.name}</text></></panel>);`);
  expect((await tested.find("ann", /Shop/)).type).toBe("text");
});

test("after any series of descriptions, a player has the last one", async () => {
  const { host } = await testHost();
  const [server, panels] = [addServer(host), addPanels(host)];
  const client = createClient(server.connect({ id: "ann" }));
  await client.ready;
  let seed = 7;
  const below = (n: number) => (seed = (seed * 48_271) % 2_147_483_647) % n;
  const some = (depth: number) => {
    const keys = [0, 1, 2, 3].sort(() => below(3) - 1);
    return keys.slice(below(4)).map((key) => {
      const props = {
        ...(below(2) && { key }),
        ...(below(3) === 0 && { grow: true }),
        ...(below(3) === 0 && { width: below(2) ? 3 : undefined }),
      };
      if (below(6) === 0) return null;
      if (depth > 0 && below(5) === 0) return some(depth - 1);
      return depth > 0 && below(2)
        ? { type: "row", ...props, ...(below(4) && { children: some(depth - 1) }) }
        : { type: "text", ...props, text: `${below(2)}` };
    });
  };
  const outline = (list = []) =>
    list
      .flat(9)
      .filter(Boolean)
      .map(({ type, text, grow, width, children }) => [type, text, grow, width, outline(children)]);
  for (let round = 0; round < 300; round++) {
    const children = some(2);
    panels.show({ type: "panel", id: "a", title: "A", children });
    server.flush();
    await undefined;
    expect(outline(panelsOf(client).open[0].root.children)).toEqual(outline(children));
  }
  panels.close("a");
  server.flush();
  await undefined;
  expect(client.channel("modyard.panels").state.size).toBe(0);
});

test("an object that is changed in place is seen to have changed", async () => {
  const { tested } = await start(`const choice = { type: "choice", label: "A", options: ["x"] };
    const panel = { type: "panel", id: "a", title: "T", children: [choice] };
    panels.show(panel); choice.options.push("y"); panel.children.push("new"); panels.show(panel);`);
  expect((await tested.find("ann", "A")).options).toHaveLength(2);
  expect((await tested.find("ann", "new")).type).toBe("text");
});

test("a game's own capability called panels keeps its name and its arguments", async () => {
  const show = defineFunction({
    description: "",
    args: [z.string()],
    returns: z.string(),
    handler: (_, text) => `${text}!`,
  });
  const { host, load, logs } = await testHost({
    capabilities: [defineCapability({ name: "panels", description: "Solar", functions: { show } })],
  });
  addPanels(host);
  const script = `import { panels, modyardPanels } from "modyard/mod";
    console.log(panels.show("sun"), modyardPanels.show({ type: "panel", id: "a", title: "A" }).ok);`;
  await load(mod("solar", script, { permissions: ["panels", "modyardPanels"] }));
  expect(logs).toEqual(["sun! true"]);
});

test("without the permission, neither showing nor updating is allowed", async () => {
  const { host, load, logs } = await testHost();
  addPanels(host);
  const script = `${IMPORT} for (const call of [panels.show, panels.update])
    try { call({ type: "panel", id: "a", title: "A" }); } catch (error) { console.log(error.code); }`;
  await load(mod("sly", script.replace("commands, hooks, ", "")));
  expect(logs).toEqual(["not-permitted", "not-permitted"]);
});
