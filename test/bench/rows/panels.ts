import { addPanels, addServer, createHost } from "modyard";
import { createClient, panelsOf } from "modyard/client";
import type { MeasureRow } from "../row.js";

const CHANGES = 20;

/** 50 rows, each with a text, a bar and a button that has a new handler: 200 controls, all described each time. */
const SCRIPT = `import { hooks, panels } from "modyard/mod";
const wares = Array.from({ length: 50 }, (_, id) => ({ id, name: "Ware " + id, stock: id }));
const view = () => (
  <panel id="shop" title="Shop">
    {wares.map((ware) => (
      <row key={ware.id}>
        <text>{ware.name}</text>
        <bar label="Stock" value={ware.stock} />
        <button onPress={() => ware.stock--}>Buy</button>
      </row>
    ))}
  </panel>
);
panels.show(view());
let ticks = -1;
hooks.on("tick", () => {
  if (++ticks === 0) return;
  wares[25].name = "On sale: " + ticks;
  panels.update(view());
});`;

export default {
  name: "panels.change",
  work: "a mod describes a panel of 200 controls again, in which one label has changed",
  checks: true,
  async measure() {
    const host = await createHost({ profile: true });
    const server = addServer(host);
    addPanels(host);
    const manifest = JSON.stringify({ id: "shop", version: "1.0.0", api: 1, permissions: ["panels"] });
    await host.load([{ files: { "mod.json": manifest, "main.tsx": SCRIPT } }], { grant: "all" });
    const transport = server.connect({ id: "ann" });
    let bytes = 0;
    const client = createClient({
      local: true,
      send: (text) => transport.send(text),
      close: () => transport.close(),
      listen: ({ message, closed }) =>
        transport.listen({
          closed,
          message: (text) => ((bytes += new Blob([text as string]).size), message(text)),
        }),
    });
    await client.ready;
    const whole = bytes;
    // A mod pays once for learning the shape of a hook's event, whatever its handler does.
    host.tick(50);
    const spent = () => host.profile().reduce((sum, { fuel }) => sum + fuel, 0);
    const most = { bytes: 0, fuel: 0 };
    for (let tick = 1; tick <= CHANGES; tick++) {
      const before = { bytes, fuel: spent() };
      host.tick(50);
      await undefined;
      most.bytes = Math.max(most.bytes, bytes - before.bytes);
      most.fuel = Math.max(most.fuel, spent() - before.fuel);
      const { text } = panelsOf(client).open[0].root.children[25].children[0];
      if (text !== `On sale: ${tick}` || bytes === before.bytes)
        throw new Error(`The player is shown "${text}".`);
    }
    await host.close();
    return [
      { label: "sent for the change", value: most.bytes, unit: "bytes", atMost: 199 },
      { label: "sent on joining", value: whole, unit: "bytes" },
      {
        label: "of a tick's fuel, with the describing",
        value: (100 * most.fuel) / host.limits.tickFuel,
        unit: "%",
        atMost: 10,
      },
    ];
  },
} satisfies MeasureRow;
