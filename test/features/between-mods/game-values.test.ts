import { expect, test } from "vitest";
import { mod, testHost } from "../../support/mods.js";

test("mods read and watch copies of what the game shares", async () => {
  const { host, load, logs, ticks } = await testHost();
  const weather = { wind: 3 };
  host.exchange.share("weather", weather);
  weather.wind = 9;
  const script = `import { mods } from "modyard/mod";
    mods.share("weather", { wind: 0 });
    console.log(mods.read("@game", "weather").wind);
    mods.watch("@game", "weather", (now) => console.log(now?.wind));`;
  await load(mod("game", script, { permissions: ["mods"] }));
  for (const value of [weather, weather, undefined]) {
    host.exchange.share("weather", value);
    await ticks();
  }
  expect(logs).toEqual(["3", "9", "undefined"]);
  expect(() => host.exchange.share("big", "x".repeat(host.limits.exchangeChars))).toThrow(/exchangeChars/);
});
