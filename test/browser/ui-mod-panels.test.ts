import { expect, test } from "vitest";
import { mod } from "../support/mods.js";
import { eventually, PHONE, usePage } from "../ui/page.js";

const stage = usePage();
const { run, button, keys, heard, isFocused, alerts } = stage;
const label = (name: string) => stage.page.getByLabel(name, { exact: true });

const SCRIPT = `import { inventory, panels } from "modyard/mod";
inventory.create("tray", { slots: 4, label: "Tray", temporary: true });
inventory.open("ann", "tray");
const state = { heat: 3, ore: "coal", count: 1, name: "", loud: false };
let ticks = 0;
const bind = (key) => ({ value: state[key], onChange(_, value) { console.log(key, state[key] = value); draw(); } });
const view = () => (
  <panel id="forge" title="@forge:title" player="ann" width={30} onClose={() => console.log("closed")}>
    <tabs>
      <tab label="Work">
        <text look="muted">Burning for {ticks} ticks</text>
        <slider label="Heat" min={0} max={9} {...bind("heat")} />
        <choice label="Ore" options={["coal", "gold"]} {...bind("ore")} />
        <numberField label="Count" min={1} max={5} {...bind("count")} />
        <textField label="Name" placeholder="Engraving" {...bind("name")} />
        <checkbox label="Loud" {...bind("loud")} />
        <list label="Orders" height={8}>
          <table columns={["Order", "Progress", ""]}>
            {Array.from({ length: 12 }, (_, n) => (
              <row key={n}>
                <text>{"<b>Blade</b> " + n}</text>
                <bar label="Done" hideLabel value={n / 12} color="#62d394" />
                <button onPress={() => console.log("take", n)}>Take {n}</button>
              </row>
            ))}
          </table>
        </list>
        <row><text grow look="warning">Low on fuel</text><button look="danger">Quench</button><button look="primary">Strike</button></row>
      </tab>
      <tab label="Store"><inventory id="tray" /><settings /></tab>
    </tabs>
  </panel>
);
const draw = () => panels.update(view());
panels.show(<panel id="quest" title="Quest" anchor="bottom-right"><bar label="Blades" value={2} max={5} /></panel>);
panels.show(view());
setInterval(() => (ticks++, draw()), 100);`;

const forge = mod(
  "forge",
  { "main.tsx": SCRIPT, "locale/en.json": '{ "title": "Forge" }', "locale/ar.json": '{ "title": "مسبك" }' },
  {
    permissions: ["panels", "inventory", "content"],
    settings: { sparks: { type: "boolean", default: true, label: "Sparks", scope: "player" } },
  },
);

async function start(more = "", options = {}) {
  await stage.start(`${more}<modyard-hud></modyard-hud>`, { mods: [forge], ...options });
  const dialog = stage.page.getByRole("dialog", { name: "Forge" });
  await dialog.waitFor();
  return dialog;
}

/** Even what axe calls minor. */
async function expectFlawless() {
  await stage.expectAccessible();
  const { violations } = await stage.page.evaluate(() => window.axe.run("modyard-hud"));
  expect(violations.map(({ id, nodes }) => `${id}: ${nodes[0].html}`)).toEqual([]);
}

async function redrawn() {
  const clock = stage.page.getByText("Burning for");
  const before = await clock.innerText();
  await eventually(() => clock.innerText()).not.toBe(before);
}

test("every control works by mouse, and what is typed, scrolled and focused outlasts updates", async () => {
  const dialog = await start();
  await expectFlawless();
  await dialog.getByText("<b>Blade</b> 0").waitFor();
  await label("Loud").click();
  await label("Ore").selectOption("gold");
  await button("Take 11").click();
  await label("Name").pressSequentially("Sti");
  await keys("ArrowLeft");
  await redrawn();
  await keys("x", "Enter");
  expect(await label("Orders").evaluate((list) => list.scrollTop)).toBeGreaterThan(0);
  await label("Count").fill("9");
  await keys("Enter");
  await eventually(alerts).toBe("Expected 5 or less.");
  await eventually(heard).toEqual(["loud true", "ore gold", "take 11", "name Stxi"]);
  await stage.page.getByRole("tab", { name: "Store" }).click();
  await dialog.getByRole("group", { name: "Tray" }).waitFor();
  await label("Sparks").click();
  await eventually(() => run(({ host }) => host.settings.get("forge", "sparks", "ann"))).toBe(false);
  await expectFlawless();
});

test("by keyboard, and the focus goes back", async () => {
  const dialog = await start();
  await eventually(() => isFocused(dialog)).toBe(true);
  await keys("ArrowDown", "Tab", "ArrowRight");
  await eventually(heard).toEqual(["heat 4"]);
  await keys("Tab", "Tab", "Tab", "Tab", "Space", "ArrowDown", "ArrowDown", "Enter", "Escape");
  await eventually(heard).toEqual(["heat 4", "loud true", "take 1", "closed"]);
  expect(await dialog.count()).toBe(0);
});

test("by gamepad, which the game does not hear meanwhile", async () => {
  await start();
  await run(({ input, heard }) =>
    input.addAction({ name: "jump", keys: ["PadA"], onPress: () => heard.push("jump") }),
  );
  const press = (...buttons: number[]) =>
    stage.page.evaluate(async (indexes) => {
      const frame = () => new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done)));
      for (const down of indexes.flatMap((index) => [index, -1])) {
        navigator.getGamepads = () => [
          {
            mapping: "standard",
            axes: [0, 0, 0, 0],
            buttons: Array.from({ length: 17 }, (_, i) => ({ pressed: i === down, value: 0 })),
          },
        ];
        await (down < 0 ? frame() : new Promise(requestAnimationFrame));
      }
    }, buttons);
  const [A, B, DOWN, RIGHT] = [0, 1, 13, 15];
  await press(DOWN, DOWN, RIGHT, DOWN, RIGHT, DOWN, RIGHT, DOWN, DOWN, A, B);
  await eventually(heard).toEqual(["heat 4", "ore gold", "count 2", "loud true", "closed"]);
  await press(A);
  await eventually(heard).toContain("jump");
});

test("by touch on a phone, right to left; a player can put a mod's panels away", async () => {
  const dialog = await start("", { viewport: PHONE });
  await button("Take 0").tap();
  await eventually(heard).toEqual(["take 0"]);
  await dialog.getByRole("button", { name: "Put away the panels of forge" }).tap();
  await eventually(() => stage.page.locator("modyard-panels .frame").count()).toBe(0);
  await button("Bring back the panels of forge").tap();
  await run(({ client }) => client.channel("modyard.content").request("language", { language: "ar" }));
  const arabic = stage.page.getByRole("dialog", { name: "مسبك" });
  await eventually(() => arabic.evaluate((frame) => frame.matches(":dir(rtl)"))).toBe(true);
  await expectFlawless();
});

test("a panel gives way to the mod manager", async () => {
  const dialog = await start("<modyard-mods hidden></modyard-mods>");
  const showManager = (shown: boolean) =>
    run((_, hidden) => (document.querySelector("modyard-mods").hidden = hidden), !shown);
  await showManager(true);
  await dialog.waitFor({ state: "hidden" });
  await showManager(false);
  await dialog.waitFor();
});
