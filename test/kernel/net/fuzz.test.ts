import fc from "fast-check";
import { addChat, addHud } from "modyard";
import { chatOf, createClient, hudOf } from "modyard/client";
import { expect, test } from "vitest";
import { rawLink, startGame } from "./game.js";

const numRuns = Number(process.env.MODYARD_FUZZ_RUNS ?? 300);
const timeout = 60_000 + numRuns * 20;
const UNLIMITED = { messagesPerSecond: 1e9, requestsPerSecond: 1e9, chatLinesPerMinute: 1e9 };

const odd = fc.constantFrom("__proto__", "constructor", "", -1, 0.5, 1e300, null, [], {});
const small = fc.nat(8);
const junk = fc.oneof(odd, fc.jsonValue({ maxDepth: 2 }));
const mostly = (usual) => fc.oneof({ arbitrary: usual, weight: 12 }, junk);

/** A message as JSON: whole, cut short, with text spliced in, or nothing like it. */
const damaged = (message) =>
  fc
    .tuple(message, fc.nat(15), fc.nat(), fc.string({ unit: "binary", maxLength: 4 }))
    .map(([value, harm, place, extra]) => {
      const text = JSON.stringify(value);
      const at = place % text.length;
      const harms = [
        text.slice(0, at),
        text.slice(0, at) + extra + text.slice(at + 1),
        "[".repeat(8_000) + "]".repeat(8_000),
      ];
      return harms[harm] ?? text;
    });

const line = fc
  .tuple(fc.constantFrom("", "/me ", "/w ", "/w eve ", '/w "', "/", "//"), fc.string({ unit: "binary" }))
  .map((parts) => parts.join(""));
const call = (channel, name, payload) =>
  fc.record({
    type: mostly(fc.constant("request")),
    session: mostly(fc.constant("SESSION")),
    id: mostly(fc.constant("NEXT")),
    channel: mostly(fc.constant(`modyard.${channel}`)),
    name: mostly(fc.constant(name)),
    payload: mostly(payload),
  });
const clientMessage = fc.oneof(
  call("chat", "say", line),
  ...["cancelAction", "dismiss", "closeMenu", "release"].map((name) => call("hud", name, small)),
  call("hud", "choose", fc.record({ serial: mostly(small), index: mostly(fc.nat(1)) })),
  call(
    "hud",
    "press",
    fc.record({ prompt: mostly(fc.constant("/safe")), serial: mostly(small), option: mostly(fc.nat(1)) }),
  ),
  fc.record({
    type: fc.constantFrom("hello", "read", "bye", "update"),
    version: mostly(small),
    mark: mostly(small),
  }),
);

test(
  "whatever a client sends, the host does not fail, and another player's things stay theirs",
  { timeout },
  async () => {
    const { host, server, join, warnings } = await startGame(UNLIMITED);
    const [chat, hud] = [addChat(host), addHud(host)];
    const ann = await join("ann", { position: [0, 0] });
    const used = [];
    const onSelect = (player) => used.push(player);
    hud.setPrompt({ id: "safe", to: "ann", position: [0, 0], options: [{ label: "secret", onSelect }] });
    hud.defineMenu({
      id: "bank",
      title: "secret",
      items: [{ label: "Withdraw", onSelect }],
      onClose: onSelect,
    });
    hud.openMenu("ann", "bank");
    hud.startAction("ann", { label: "secret", durationMs: 1_000, onCancel: onSelect });
    hud.notify("secret", { to: "ann" });
    chat.send("secret", { to: "ann" });
    host.tick(0);
    await hudOf(ann).dismiss(0);
    const before = new Map(ann.channel("modyard.hud").state);
    const reasons = new Set();

    const property = fc.property(fc.array(damaged(clientMessage), { maxLength: 12 }), (texts) => {
      const link = rawLink(server, "eve");
      server.update("eve", { position: [0, 0] });
      const { session } = link.received[0];
      texts.forEach((text, index) =>
        link.write(text.replace('"SESSION"', session).replace('"NEXT"', index + 1)),
      );
      host.tick(0);
      server.remove("eve");
      for (const [, { reason = "ok" }] of link.replies()) reasons.add(reason);
      expect(JSON.stringify(link.received)).not.toContain("secret");
      expect([used, warnings]).toEqual([[], []]);
    });
    fc.assert(property, { seed: 9, numRuns });

    await hudOf(ann).dismiss(0);
    expect(ann.channel("modyard.hud").state).toEqual(before);
    expect(chatOf(ann).messages.filter(({ speaker }) => speaker === "ann")).toEqual([]);
    expect([...reasons]).toEqual(
      expect.arrayContaining(["ok", "bad-request", "not-offered", "unknown-request"]),
    );
    expect(Object.keys(Object.prototype)).toEqual([]);
  },
);

const list = (item) => mostly(fc.array(mostly(item), { maxLength: 3 }));
const name = mostly(fc.constantFrom("world", "__proto__"));
const hostMessage = mostly(
  fc.record({
    type: mostly(fc.constantFrom("snapshot", "snapshot", "update", "update", "close")),
    session: mostly(small),
    maxChars: mostly(fc.constant(1_000)),
    player: mostly(fc.constant({ id: "ann", name: "Ann" })),
    state: list(fc.tuple(name, list(fc.tuple(name, junk)))),
    events: list(fc.tuple(name, name, junk)),
    replies: list(fc.tuple(mostly(small), mostly(fc.record({ ok: fc.boolean() })))),
    reason: name,
    message: name,
    retry: mostly(fc.boolean()),
  }),
);

test(
  "whatever a host sends, the client does not throw, and each request is answered",
  { timeout },
  async () => {
    let connections = 0;
    const property = fc.asyncProperty(fc.array(damaged(hostMessage), { maxLength: 6 }), async (texts) => {
      let listener;
      const client = createClient({ listen: (given) => (listener = given), send() {}, close() {} });
      const replies = texts.map((text) => {
        const reply = client.channel("world").request("ask");
        listener.message(text);
        return reply;
      });
      if (client.player) connections++;
      client.close();
      for (const reply of await Promise.all(replies)) expect(reply.ok).toBeTypeOf("boolean");
    });
    await fc.assert(property, { seed: 9, numRuns });
    expect(connections).toBeGreaterThan(0);
    expect(Object.keys(Object.prototype)).toEqual([]);
  },
);
