import { expect, onTestFinished, test } from "vitest";
import { argumentWriter } from "./arguments.js";
import { puppetHost, seededRandom } from "./puppet.js";

const CALLS = Number(process.env.MODYARD_FUZZ_RUNS ?? 3000);
const PROTOTYPES = [Object, Array, Function, String, Map].map(({ prototype }) => prototype);
const prototypeKeys = () => PROTOTYPES.map((prototype) => Reflect.ownKeys(prototype));

async function setUp() {
  const puppets = await puppetHost({ limits: { faultsBeforeStop: 1000 } });
  const { host } = puppets;
  onTestFinished(() => host.close());
  const outcomes: string[] = [];
  const hostErrors: unknown[] = [];
  host.watch("log", ({ text }) => outcomes.push(text));
  host.watch(
    "fault",
    ({ code, message }) => ["engine-failure", "host-error"].includes(code) && hostErrors.push(message),
  );
  host.watch("warning", ({ code, cause }) => code === "host-error" && hostErrors.push(cause));
  async function run(id: string, code: string) {
    outcomes.length = 0;
    puppets.tell(id, code);
    await host.idle();
    host.tick(50);
    expect(hostErrors, code).toEqual([]);
    return outcomes.at(-1);
  }
  return { ...puppets, run };
}

test(
  "no call of any function, with any arguments, breaks the host or escapes its budget",
  async () => {
    const { host, functions, source, run } = await setUp();
    const random = seededRandom(Number(process.env.MODYARD_FUZZ_SEED ?? 11));
    const writers = [0, 0.03, 0.2].map((oddness) => argumentWriter(random, oddness));
    const before = prototypeKeys();
    const { tickFuel, bankFuel, callFuel, causedFuel } = host.limits;
    const totalFuel = () => host.mods().reduce((sum, { fuel }) => sum + fuel, 0);
    const served = new Set<string>();
    await host.load([source("fuzz"), source("other")], { grant: "all" });
    for (let i = 0; i < CALLS; i++) {
      const { name, args } = functions[Math.floor(random() * functions.length)];
      const id = random() < 0.7 ? "fuzz" : "other";
      const code = `api.${name}(${writers[i % 3](args)})`;
      const fuel = totalFuel();
      if ((await run(id, code)) !== "bad-argument") served.add(name);
      expect(totalFuel() - fuel, code).toBeLessThan(2 * (tickFuel + bankFuel + callFuel + causedFuel));
      if (i % 250 === 249) for (const mod of ["fuzz", "other"]) await host.reload(mod);
    }
    expect(prototypeKeys()).toEqual(before);
    expect(functions.map(({ name }) => name).filter((name) => !served.has(name))).toEqual([]);
  },
  60_000 + CALLS * 20,
);

test("no function is reached without its permission, whatever else is granted", async () => {
  const { host, functions, permissions, source, run } = await setUp();
  const write = argumentWriter(seededRandom(5), 0);
  for (const withheld of new Set(functions.map(({ permission }) => permission).filter(Boolean))) {
    await host.load([source("fuzz")], { grant: permissions.filter((permission) => permission !== withheld) });
    for (const { name, args } of functions.filter(({ permission }) => permission === withheld)) {
      expect(await run("fuzz", `api.${name}(${write(args)})`), name).toBe("not-permitted");
    }
    await host.unload("fuzz");
  }
  const open = functions
    .filter(({ permission }) => permission === false)
    .map(({ name }) => name.split(".")[0]);
  expect([...new Set(open)]).toEqual(["hooks", "settings"]);
});

test(
  "with only its own inventories granted, a mod cannot change the game's",
  async () => {
    const { host, game, functions, source, run } = await setUp();
    const random = seededRandom(23);
    const write = argumentWriter(random, 0);
    const calls = functions.filter(({ name }) => name.startsWith("inventory."));
    const view = () => [game.inventory.get("chest"), game.inventory.items("chest")];
    const before = view();
    await host.load([source("fuzz")], { grant: ["inventory", "inventory.read"] });
    for (let i = 0; i < CALLS / 3; i++) {
      const { name, args } = calls[i % calls.length];
      const code = `api.${name}(${write(args).replace(/"[ab]"/g, () => (random() < 0.5 ? '"@/chest"' : '"@/gem"'))})`;
      await run("fuzz", code);
      expect(view(), code).toEqual(before);
    }
  },
  60_000 + CALLS * 20,
);
