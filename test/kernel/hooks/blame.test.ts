import { defineCapability, defineFunction, defineHook, z } from "modyard";
import { expect, test } from "vitest";
import { mod, testHost } from "../../support/mods.js";

const script = (id: string, body: string) => mod(id, `import { hooks, world } from "modyard/mod"; ${body}`);
const say = defineHook({
  name: "say",
  kind: "modify",
  description: "",
  event: z.object({ text: z.string() }),
});

async function game(hook: Parameters<typeof defineHook>[0] = say) {
  const test = await testHost({ hooks: [hook] });
  const functions = {
    say: defineFunction({
      description: "",
      args: [z.string()],
      handler: (_mod, text) => void test.host.fire(say, { text }),
    }),
    later: defineFunction({
      description: "",
      args: [],
      returns: z.any(),
      async: true,
      handler: async () => ({ n: 1n }),
    }),
  };
  test.host.offer(defineCapability({ name: "world", description: "", permission: false, functions }));
  return test;
}

test.each([
  [
    "swelling an event",
    `const big = "x".repeat(1e5); hooks.on("say", (e) => { e.text = big; });`,
    "e.text = e.text.toUpperCase().toLowerCase();",
  ],
  [
    "firing a hook through the game",
    `hooks.on("tick", () => world.say("odd"));`,
    'if (e.text === "odd") throw 1;',
  ],
  [
    "making its result invalid",
    `hooks.on("tick", () => world.say("odd"));`,
    'if (e.text === "odd") e.text = 1;',
  ],
])("a mod cannot get another stopped by %s", async (_how, hostile, innocent) => {
  const { host, load, ticks, status } = await game();
  await load(script("a", hostile), script("b", `hooks.on("say", (e) => { ${innocent} });`));
  for (let i = 0; i < 10; i++) {
    await ticks();
    host.fire(say, { text: "hello" });
  }
  expect(status("b")).toMatchObject({ state: "running", fault: {} });
});

test("undeclared fields stay hidden at any depth, and what a mod leaves alone stays as it was", async () => {
  const who = z.object({ name: z.string() });
  const event = z.object({
    who,
    team: z.array(who.nullable()),
    by: z.record(z.string(), z.union([z.number(), who])),
    at: z.date(),
  });
  const hook = defineHook({ name: "meet", kind: "modify", description: "", event });
  const { host, load, logs, faults } = await game(hook);
  await load(script("a", `hooks.on("meet", (e) => console.log(JSON.stringify(e)));`));
  const ann = { name: "Ann", token: "secret" };
  const fired = { who: ann, team: [ann, null], by: { x: ann }, at: new Date(0) };
  expect(host.fire(hook, fired)).toEqual(fired);
  expect(logs).toEqual([
    '{"who":{"name":"Ann"},"team":[{"name":"Ann"},null],"by":{"x":{"name":"Ann"}},"at":"1970-01-01T00:00:00.000Z"}',
  ]);
  expect(faults).toEqual([]);
});

test("a value of the game's that cannot be copied is the game's error", async () => {
  const hook = defineHook({
    name: "odd",
    kind: "notify",
    description: "",
    event: z.object({ value: z.any() }),
  });
  const { host, load, ticks, logs, status } = await game(hook);
  await load(
    script("a", `hooks.on("odd", () => {}); world.later().catch((error) => console.log(error.code));`),
  );
  for (let i = 0; i < 10; i++) {
    await ticks();
    host.fire(hook, { value: new Map() });
  }
  expect(logs).toEqual(["host-error"]);
  expect(status("a")).toMatchObject({ state: "running", fault: { code: "host-error" } });
});
