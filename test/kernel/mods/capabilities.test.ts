import {
  type Callback,
  callback,
  createHost,
  defineCapability,
  defineFunction,
  ModyardError,
  z,
} from "modyard";
import { expect, test } from "vitest";
import { mod, testHost } from "../../support/mods.js";

function weatherGame() {
  const game = {
    sky: "clear",
    watchers: new Set<Callback<[string], number>>(),
    finish: [] as ((value: string) => void)[],
  };
  const weather = defineCapability({
    name: "weather",
    description: "Change the weather",
    permissions: { "weather.storms": "Start storms" },
    functions: {
      set: defineFunction({
        description: "",
        args: [z.enum(["clear", "rain"]).describe("sky"), z.number().default(60).describe("seconds")],
        returns: z.string(),
        fuel: 100_000,
        handler: (caller, sky, seconds) => `${caller.id}:${(game.sky = sky)}:${seconds}`,
      }),
      storm: defineFunction({
        description: "",
        args: [],
        permission: "weather.storms",
        handler: () => undefined,
      }),
      forecast: defineFunction({
        description: "",
        args: [z.boolean()],
        returns: z.string(),
        async: true,
        handler: (_mod, fails) =>
          fails
            ? Promise.reject(new ModyardError("cloudy", "No idea."))
            : new Promise((resolve) => game.finish.push(resolve)),
      }),
      watch: defineFunction({
        description: "",
        args: [callback([z.string()], z.number())],
        registers: { what: "weather watchers", max: 2 },
        handler(_mod, watcher) {
          game.watchers.add(watcher);
          return () => game.watchers.delete(watcher);
        },
      }),
      broken: defineFunction({
        description: "",
        args: [],
        handler() {
          throw new Error("secret");
        },
      }),
    },
  });
  return { game, capabilities: [weather] };
}

const user = (body: string, permissions = ["weather"]) =>
  mod("a", `import { weather } from "modyard/mod";\n${body}`, { permissions });

test("a call is validated, charged and answered", async () => {
  const { game, capabilities } = weatherGame();
  const { load, logs } = await testHost({ capabilities });
  const [status] = await load(user('console.log(weather.set("rain"))'));
  expect([logs, game.sky]).toEqual([["a:rain:60"], "rain"]);
  expect(status.fuel).toBeGreaterThan(100_000);
});

test.each([
  [
    'weather.set("rian")',
    ["weather"],
    "bad-argument",
    /weather\.set: sky must be "clear" or "rain".*Did you mean "rain"/,
  ],
  ['weather.set("rain", "3")', ["weather"], "bad-argument", /seconds must be a number/],
  [
    'weather.set("rain", 1, 2)',
    ["weather"],
    "bad-argument",
    /weather\.set\(sky, seconds\) was given too many/,
  ],
  ['weather.set("rain")', [], "not-permitted", /Add "weather" to "permissions" in mod\.json/],
  ["weather.storm()", ["weather"], "not-permitted", /Add "weather\.storms"/],
  ["for (;;) weather.watch(() => 1)", ["weather"], "over-quota", /at most 2 weather watchers/],
  ["weather.broken()", ["weather"], "host-error", /^weather\.broken failed inside the game\.$/],
])("%s with %o fails clearly, and changes nothing", async (body, permissions, code, message) => {
  const { game, capabilities } = weatherGame();
  const { load } = await testHost({ capabilities });
  const [status] = await load(user(body, permissions));
  expect(status.fault).toMatchObject({ code, line: 2, message: expect.stringMatching(message) });
  expect(game).toMatchObject({ sky: "clear", watchers: new Set() });
});

test("a mod gets only what it asks for and the game grants, which by default is nothing", async () => {
  const { host } = await testHost({ capabilities: weatherGame().capabilities });
  const [denied] = await host.load([user('weather.set("rain")')]);
  expect(denied.fault?.message).toMatch(/the game has not granted it/);
  const [partly] = await host.load([user("", ["Weather", "weather.storms"])], {
    grant: () => ["weather", "storage"],
  });
  expect(partly.granted).toEqual(["weather"]);
});

test("asynchronous answers arrive at a tick, in the order asked", async () => {
  const { game, capabilities } = weatherGame();
  const { load, logs, ticks, host } = await testHost({ capabilities });
  await load(
    user(
      "for (const fails of [false, false, true]) weather.forecast(fails).then(console.log, (e) => console.log(e.code))",
    ),
  );
  game.finish[1]("second");
  game.finish[0]("first");
  await host.idle();
  expect(logs).toEqual([]);
  await ticks();
  expect(logs).toEqual(["first", "second", "cloudy"]);
});

test("an answer that never comes holds up nothing once its mod is gone", async () => {
  const { load, host } = await testHost({ capabilities: weatherGame().capabilities });
  await load(user("weather.forecast(false)"));
  await host.unload("a");
  await expect(host.idle()).resolves.toBeUndefined();
});

test("a callback's result is validated, and it ends with its registration", async () => {
  const { game, capabilities } = weatherGame();
  const { load, host } = await testHost({ capabilities });
  await load(user('weather.watch(() => 0)(); weather.watch((sky) => sky === "rain" ? 5 : "five")'));
  const [watcher, ...others] = game.watchers;
  expect(others).toEqual([]);
  expect(watcher.call("rain")).toEqual({ ok: true, value: 5 });
  expect(watcher.call("clear")).toMatchObject({ ok: false, reason: "bad-result" });
  await host.unload("a");
  expect(game.watchers.size).toBe(0);
  expect(watcher.call("rain")).toMatchObject({ ok: false, reason: "not-running" });
});

test.each([
  [{ limit: {} }, /no option "limit".*"limits"/],
  [{ limits: { callFule: 1 } }, /Did you mean "callFuel"/],
  [{ limits: { memoryMiB: 8 } }, /from 16/],
  [{ capabilities: [{ name: "my-api", description: "", functions: {} }] }, /"my-api" must be one like/],
])("the option %o is refused", async (options, message) => {
  await expect(createHost(options)).rejects.toThrow(message);
});
