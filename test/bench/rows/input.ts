import { addInput, addServer, createHost } from "modyard";
import { createClient, inputOf } from "modyard/client";
import type { RatioRow } from "../row.js";

const LETTERS = [..."ABCDEFGHIJKLMNOPQRSTUVWXYZ"].map((letter) => `Key${letter}`);
const PRESSED = LETTERS.slice(0, 8);
const OTHERS = LETTERS.slice(8);

/** One action on each pressed key. The rest are on other keys, as no index can skip what a key really runs. */
async function gameWith(bindings: number) {
  const host = await createHost({ limits: { inputFramesPerSecond: 1e12, messagesPerSecond: 1e12 } });
  const input = addInput(host);
  let sum = 0;
  for (let i = 0; i < bindings; i++) {
    const keys = [PRESSED[i] ?? OTHERS[i % OTHERS.length]];
    input.addAction({ name: `action${i}`, keys, onPress: () => (sum += i + 1) });
  }
  const client = createClient(addServer(host).connect({ id: "player" }));
  await client.ready;
  const keys = inputOf(client);
  async function run(count: number) {
    sum = 0;
    for (let i = 0; i < count; i++) {
      keys.press(PRESSED[i % PRESSED.length]);
      keys.release(PRESSED[i % PRESSED.length]);
      keys.update(16);
      await Promise.resolve();
      host.tick(16);
    }
    return sum;
  }
  return { run, close: () => host.close() };
}

export default {
  name: "input.dispatch",
  work: "a press and release from client to handler, and a tick, with 10,000 bindings",
  baseline: "the same with 10 bindings; 1 means no growth",
  async setUp() {
    const [many, few] = [await gameWith(10_000), await gameWith(10)];
    return {
      async answers() {
        const [modyard, baseline] = [await many.run(16), await few.run(16)];
        if (modyard !== 72) throw new Error(`The handlers summed to ${modyard}, not 72.`);
        return { modyard, baseline };
      },
      modyard: many.run,
      baseline: few.run,
      close: () => Promise.all([many.close(), few.close()]),
    };
  },
} satisfies RatioRow;
