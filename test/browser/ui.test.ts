import { strToU8, zipSync } from "fflate";
import { expect, test } from "vitest";
import { mod } from "../support/mods.js";
import { eventually, PHONE, usePage } from "../ui/page.js";

const stage = usePage();
const { run, button, keys } = stage;

const ALL = ["hud", "inventory", "mods", "keys"].map((tag) => `<modyard-${tag}></modyard-${tag}>`).join("");

/** Markup that would show as an element, and be fetched, if it were not text. */
const marked = (name: string) => `<img src=/${name} class=leak>`;

const MARKUP_SCRIPT = `
  import { chat, hooks, hud, input, inventory } from "modyard/mod";
  const marked = (name) => "<img src=/" + name + " class=leak>";
  hud.setBar({ id: "bar", label: marked("bar"), value: 1 });
  hud.notify(marked("notification"), { durationMs: 60000 });
  hud.startAction("ann", { label: marked("action"), durationMs: 60000 });
  hud.setPrompt({ position: [1, 0], label: marked("prompt"), options: [{ label: marked("option") }] });
  hud.defineMenu({ id: "menu", title: marked("title"), text: marked("text"),
    items: [{ label: marked("choice"), description: marked("detail"), icon: "far.svg" }] });
  hud.openMenu("ann", "menu");
  chat.defineClass({ id: "class", prefix: "/x", label: marked("class"), format: marked("format") + "{text}" });
  chat.send(marked("message"), { name: marked("sender") });
  input.addAction({ name: "a", label: marked("control"), section: marked("section"), tooltip: marked("tooltip"), keys: ["KeyQ"] });
  input.addAction({ name: "b", keys: ["KeyQ"] });
  inventory.defineItem({ name: "thing", label: marked("item"), description: marked("about"), category: marked("category"),
    rarity: marked("rarity"), image: "/picture.png", usable: true });
  inventory.defineItem({ name: "painting", image: "far.svg" });
  inventory.onUse("thing", () => marked("refusal"));
  inventory.create("box", { label: marked("box"), slots: 2, equipment: [marked("slot")] });
  inventory.add("box", "thing", 1, { metadata: { [marked("field")]: marked("value") } });
  inventory.add("box", "painting");
  inventory.create("shop", { shop: { currency: "thing",
    offers: [{ item: "painting", buy: 1, jobs: { [marked("job")]: 1 }, licences: [marked("licence")] }] } });
  inventory.open("ann", "box");
  inventory.open("ann", "shop");
  let failed = false;
  hooks.on("tick", () => { if (!failed) { failed = true; throw new Error(marked("fault")); } });
`;

const MARKUP_MOD = mod(
  "markup",
  {
    "main.js": MARKUP_SCRIPT,
    "far.svg": '<svg xmlns="http://www.w3.org/2000/svg"><image href="/svg.png" width="9" height="9"/></svg>',
  },
  {
    name: marked("name"),
    description: marked("description"),
    permissions: ["chat", "hud", "input", "inventory", "inventory.open"],
    settings: {
      a: {
        type: "choice",
        label: marked("setting"),
        description: marked("help"),
        choices: [marked("pick")],
        default: marked("pick"),
      },
    },
  },
);

/** The text in the page and all its shadow trees. */
const pageText = () =>
  stage.page.evaluate(() => {
    const textOf = (root) =>
      root.textContent +
      [...root.querySelectorAll("*")]
        .map(({ shadowRoot }) => (shadowRoot ? textOf(shadowRoot) : ""))
        .join("");
    return textOf(document.body);
  });

async function expectAsText(names: string) {
  const missing = async () => {
    const text = await pageText();
    return names.split(/\s+/).filter((name) => !text.includes(marked(name)));
  };
  await eventually(missing).toEqual([]);
  expect(await stage.page.locator(".leak").count()).toBe(0);
}

test("markup in every string of a mod or a player shows as text, and no picture is fetched", async () => {
  await stage.start(ALL, { mods: [MARKUP_MOD], viewport: PHONE });
  await run(
    ({ join, chat }, [name, line]) => join("eve", name).ready.then(() => chat.say("eve", line)),
    [marked("p"), marked("line")],
  );
  await expectAsText("bar notification action prompt option title text choice detail message sender p line");
  await expectAsText("control section tooltip item box slot job licence name fault");
  expect(await stage.page.locator("img[src^='data:image/svg']").count()).toBe(3);

  await stage.page.getByRole("textbox", { name: "Chat message" }).fill("/x");
  await expectAsText("class");
  await stage.page.keyboard.type(" hi\n");
  await stage.page.locator(".summary").press("Enter");
  await stage.page.locator("[data-item]").first().press("Enter");
  await expectAsText("format description setting help pick about category rarity field value");
  await keys("Enter");
  await expectAsText("refusal");

  const manifest = mod("next", "", { name: marked("new"), description: marked("pitch") }).files["mod.json"];
  const buffer = Buffer.from(zipSync({ "mod.json": strToU8(manifest), "main.js": strToU8("") }));
  await stage.page
    .locator("[type=file]")
    .setInputFiles({ name: "next.zip", mimeType: "application/zip", buffer });
  await expectAsText("new pitch");
  expect(await stage.page.evaluate(() => document.documentElement.scrollWidth)).toBe(PHONE.width);
});

test("no colour, font or image fetches anything, even from a host that checks none", async () => {
  await stage.start("<modyard-hud></modyard-hud><modyard-inventory></modyard-inventory>");
  await run(({ ui }) => {
    const [color, image] = ["url(/color.png)", "/image.png"];
    const font = "x; background: url(/font.png)";
    const look = {
      name: "a",
      label: "Look",
      imageUrl: "image:a",
      width: 1,
      height: 1,
      weight: 0,
      metadata: {},
    };
    const states = {
      "modyard.chat": { maxChars: 9, "message:1": { id: 1, line: "Line", color, font } },
      "modyard.hud": {
        "bar:/a": { label: "Bar", color, priority: 0, smoothMs: 0 },
        "action:a": { serial: 1, label: "Action", color, elapsedMs: 0, durationMs: 9 },
        menu: { serial: 1, title: "Menu", items: [{ index: 0, label: "Choice", color, icon: image }] },
      },
      "modyard.inventory": {
        "inventory:a": { id: "a", slots: 1, equipment: [], weight: 0, access: "view" },
        "item:#1": { ...look, id: "#1", inventory: "a", at: { slot: 0 }, count: 1, equip: [] },
        "image:a": image,
      },
    };
    const subscribe = () => () => {};
    const channel = (name) => ({
      state: new Map(Object.entries(states[name] ?? {})),
      get: (key) => states[name]?.[key],
      subscribe,
    });
    ui.client = { status: "connected", subscribe, channel };
  });
  for (const text of ["Line", "Bar", "Action", "Choice", "Look"])
    await stage.page.getByText(text, { exact: true }).waitFor();
  expect(await stage.page.locator("img, [style*='url(']").count()).toBe(0);
});

test("elements stop listening when removed, and follow again when put back", async () => {
  await stage.start("", { mods: [MARKUP_MOD] });
  const counts = await run(async ({ ui, client, hud }, tags) => {
    const frames = async () => {
      for (let i = 0; i < 3; i++) await new Promise(requestAnimationFrame);
    };
    const live = new Set();
    const models = ["chat", "hud", "inventory", "manager"].map((name) => client.channel(`modyard.${name}`));
    // The models listen for themselves, for as long as the client lives.
    app.hudOf(client);
    app.inventoryOf(client);
    for (const model of [client, app.inputOf(client), ...models]) {
      const subscribe = model.subscribe.bind(model);
      model.subscribe = (listener) => {
        const stop = subscribe(listener);
        live.add(stop);
        return () => (live.delete(stop), stop());
      };
    }
    let projected = 0;
    ui.project = () => ({ x: projected++ % 2, y: 0 });
    ui.innerHTML = tags + '<modyard-settings mod="markup"></modyard-settings>';
    await frames();
    const [attached, projectedWhileAttached] = [live.size, projected];
    ui.remove();
    projected = 0;
    hud.setBar({ id: "late", label: "Late" });
    await frames();
    const removed = {
      listeners: live.size,
      projected,
      keyTaken: !document.dispatchEvent(new KeyboardEvent("keydown", { code: "Enter", cancelable: true })),
    };
    document.querySelector("main").append(ui);
    await frames();
    return { attached, projects: projectedWhileAttached > 0, removed, again: live.size };
  }, ALL);
  expect(counts).toEqual({
    attached: 18,
    projects: true,
    removed: { listeners: 0, projected: 0, keyTaken: false },
    again: 18,
  });
  await stage.page.getByRole("meter", { name: "Late" }).waitFor();
});

test("an element works alone, goes before its provider, and finds one through a slot", async () => {
  await stage.start("<modyard-chat></modyard-chat>");
  await run(({ ui, client }) => {
    ui.labels = { "chat.send": "Senden", "chat.message": "Nachricht" };
    ui.firstChild.labels = { "chat.send": "Los" };
    const alone = Object.assign(document.createElement("modyard-chat"), { client });
    const wrapper = document.createElement("div");
    const provider = Object.assign(document.createElement("modyard-ui"), {
      client,
      labels: { "chat.send": "Envoyer" },
    });
    provider.append(document.createElement("slot"));
    wrapper.attachShadow({ mode: "open" }).append(provider);
    wrapper.append(document.createElement("modyard-chat"));
    ui.after(alone, wrapper);
  });
  for (const name of ["Los", "Send", "Envoyer"]) await button(name).waitFor();
  expect(await stage.page.getByRole("textbox", { name: "Nachricht" }).count()).toBe(1);
});

test("variables theme it, and it grows with the viewport", async () => {
  await stage.start("<modyard-mods></modyard-mods>");
  const look = () =>
    stage.page.locator(".panel").evaluate((panel) => {
      const { fontSize, backgroundColor } = getComputedStyle(panel);
      return `${fontSize} ${backgroundColor}`;
    });
  expect(await look()).toBe("14px rgb(21, 26, 36)");
  await stage.page.setViewportSize({ width: 1600, height: 1200 });
  await run(({ ui }) => (ui.style.cssText = "--modyard-panel: #102030; --modyard-scale: 2"));
  expect(await look()).toBe("36px rgb(16, 32, 48)");
});

test("a second copy of the module changes nothing", async () => {
  const isKept = await stage.page.evaluate(async () => {
    const [first, before] = [app, customElements.get("modyard-ui")];
    const script = Object.assign(document.createElement("script"), { src: "/app.js" });
    await new Promise((loaded) => Object.assign(document.head.appendChild(script), { onload: loaded }));
    return app !== first && customElements.get("modyard-ui") === before;
  });
  expect(isKept).toBe(true);
});
