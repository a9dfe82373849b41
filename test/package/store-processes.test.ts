import path from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import fc from "fast-check";
import { expect, test } from "vitest";
import { folderWith } from "../support/cli.js";
import { startProgram } from "../kernel/store/program.js";
import { CHESTS, GOLD_EACH, moveAt } from "../kernel/store/programs/moves.js";

const counter = new URL("../kernel/store/programs/counter.js", import.meta.url);
const shuffler = new URL("../kernel/store/programs/shuffler.js", import.meta.url);

function goldAfter(moves) {
  const gold = Array(CHESTS).fill(GOLD_EACH);
  for (let number = 0; number < moves; number++) {
    const { from, to, count } = moveAt(number);
    if (gold[from] < count) continue;
    gold[from] -= count;
    gold[to] += count;
  }
  return gold;
}

test("a second process is refused, and the first exits by itself with everything saved", async () => {
  const file = path.join(folderWith(), "world.db");
  const first = startProgram(counter, file);
  await first.reported("ready");
  expect(await startProgram(counter, file).reported("refused")).toBe("store-busy");
  first.child.stdin.end();
  expect(await first.ended).toEqual({ status: 0, signal: null, errors: "" });

  const next = startProgram(counter, file);
  next.child.stdin.end();
  expect(await next.reported("count")).toBe(2);
  await next.ended;
});

test("killed at 50 random moments, a game loses nothing flushed and is in a state that once existed", async () => {
  const file = path.join(folderWith(), "world.db");
  let waiting = startProgram(shuffler, file);
  /** Lets a process that has loaded its code go, and starts the next. */
  const nextGame = () => {
    const game = waiting;
    waiting = startProgram(shuffler, file);
    game.child.stdin.end();
    return game;
  };
  let flushed = 0;
  // The last run checks what the fiftieth left.
  for (const [run, delayMs] of fc.sample(fc.noBias(fc.nat(80)), { seed: 4, numRuns: 51 }).entries()) {
    const game = nextGame();
    // Some die while they make the store, or recover it.
    const early = run % 12 === 0;
    await game.reported(early ? "opening" : "found");
    await sleep(early ? delayMs / 2 : delayMs);
    expect(await game.kill()).toEqual({ status: null, signal: "SIGKILL", errors: "" });
    const found = game.reports[1]?.found;
    if (!found) continue;
    expect(found.moves).toBeGreaterThanOrEqual(flushed);
    expect(found.gold).toEqual(goldAfter(found.moves));
    flushed = game.reports.at(-1).flushed ?? flushed;
  }
  expect(flushed).toBeGreaterThan(50);
}, 300_000);
