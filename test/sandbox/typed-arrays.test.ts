import { anyValue, callback, defineCapability, defineFunction, defineHook, typedArray, z } from "modyard";
import { expect, test } from "vitest";
import { mod, testHost } from "../support/mods.js";

const column = typedArray(Float32Array, { finite: true, max: 1e6, maxLength: 10_000 });
/** The second has an optional field, and so crosses as text with the bytes beside it. */
const EVENTS = { flat: {}, "not flat": { note: z.string().optional() } };

async function moving(more: object, ...bodies: string[]) {
  const event = z.object({ x: column, v: column.describe("Speed."), dt: z.number(), ...more });
  const move = defineHook({ name: "move", kind: "modify", description: "", event, writable: ["x"] });
  const tested = await testHost({ hooks: [move] });
  await tested.load(
    ...bodies.map((body, i) =>
      mod(`m${i}`, `import { hooks } from "modyard/mod"; hooks.on("move", (e) => { ${body} });`),
    ),
  );
  return { ...tested, move, fire: (x, v = x.map(() => 1)) => tested.host.fire(move, { x, v, dt: 2 }) };
}
const STEP = "const { x, v, dt } = e; for (let i = 0; i < x.length; i++) x[i] += v[i] * dt;";

test.each(Object.entries(EVENTS))(
  "columns of a %s event change in place, along the chain, if they are writable",
  async (_, more) => {
    const { fire, faults, host, move } = await moving(
      more,
      `${STEP} v.fill(9);`,
      "return { ...e, x: e.x.map((n) => n * 2) };",
    );
    host.on(move, (e) => void (e.x[0] += 0.5), { priority: -1 });
    const [all, v] = [Float32Array.of(7, 1, 2, 7), Float32Array.of(1, 1)];
    const x = all.subarray(1, 3);
    expect(fire(x, v).x).toBe(x);
    expect([[...all], [...v], faults]).toEqual([[7, 6.5, 8, 7], [1, 1], []]);
  },
);

test.each(
  Object.entries(EVENTS).flatMap(([name, more]) =>
    [
      ["throw 1", "script-error", /Threw/],
      ["Promise.reject(1)", "script-error", /Threw/],
      ["for (;;);", "out-of-fuel", /fuel/],
      ["e.x[1] = NaN", "bad-result", /x.* has NaN at index 1/],
      ["e.x[1] = 2e6", "bad-result", /at most 1000000/],
      ["e.x = e.x.slice(1)", "bad-result", /x must keep its 2 elements/],
      ["e.x.buffer.transfer()", "bad-result", /must keep/],
      ["e.x = [...e.x]", "bad-result", /must be a Float32Array/],
      ["e.x = new Int32Array(2)", "bad-result", /must be a Float32Array/],
    ].map((one) => [...one, name, more]),
  ),
)("after %s the game's array is untouched", async (body, code, message, _name, more) => {
  const { fire, faults } = await moving(more, `e.x[0] = 5; ${body}`);
  expect([...fire(Float32Array.of(1, 2)).x]).toEqual([1, 2]);
  expect(faults).toMatchObject([{ code, message: expect.stringMatching(message) }]);
});

test("an array that a mod keeps is its own, and the game's own NaN is not held against it", async () => {
  const { fire, logs, faults } = await moving(
    {},
    "if (globalThis.kept) { console.log(kept[0]); kept[0] = 9; } globalThis.kept ??= e.x;",
  );
  const [first, second] = [Float32Array.of(1), Float32Array.of(NaN)];
  fire(first);
  fire(second);
  expect([first[0], second[0], logs, faults]).toEqual([1, NaN, ["1"], []]);
});

test("a plain script moves 10,000 entities in a tick", async () => {
  const { fire, host, faults } = await moving({}, STEP + STEP.replace(/const.*?;/, ""));
  const x = new Float32Array(10_000);
  for (let tick = 0; tick < 3; tick++) {
    host.tick(16);
    fire(x);
  }
  expect([x[9_999], faults]).toEqual([12, []]);
});

test("arguments, results, answers and callbacks carry bytes where they are declared, and lists elsewhere", async () => {
  const bytes = typedArray(Uint8Array);
  const seen: unknown[] = [];
  const shared = Buffer.from([1, 2]);
  const functions = {
    echo: defineFunction({
      description: "",
      args: [
        z.object({ parts: z.array(typedArray(BigInt64Array)), list: z.array(z.number()), any: anyValue }),
      ],
      returns: z.object({ bytes: bytes.nullable(), any: anyValue }),
      handler: (_mod, given) => (seen.push(given), { bytes: shared, any: Int8Array.of(3) as never }),
    }),
    later: defineFunction({
      description: "",
      args: [],
      returns: bytes,
      async: true,
      handler: async () => shared,
    }),
    visit: defineFunction({
      description: "",
      args: [callback([bytes], typedArray(Float64Array))],
      handler: (_mod, visit) => void seen.push(visit.call(shared)),
    }),
    big: defineFunction({ description: "", args: [bytes], handler: () => undefined }),
  };
  const capability = defineCapability({ name: "game", description: "", permission: false, functions });
  const { load, logs, ticks, host } = await testHost({
    capabilities: [capability],
    limits: { valueBytes: 1000 },
  });
  await load(
    mod(
      "a",
      `import { game } from "modyard/mod";
      const back = game.echo({ parts: [BigInt64Array.of(-1n)], list: Int16Array.of(4), any: { a: Uint8Array.of(5) } });
      console.log(back.bytes.constructor.name, back.bytes.join(), Array.isArray(back.any));
      game.visit((given) => Float64Array.from(given, (n) => n / 2));
      try { game.big(new Uint8Array(1001)); } catch (error) { console.log(error.code, /valueBytes/.test(error.message)); }
      game.later().then((answer) => console.log(answer.constructor.name, answer.join()));`,
    ),
  );
  await host.idle();
  shared[0] = 9;
  await ticks();
  expect(seen).toEqual([
    { parts: [BigInt64Array.of(-1n)], list: [4], any: { a: [5] } },
    { ok: true, value: Float64Array.of(0.5, 1) },
  ]);
  expect(logs).toEqual(["Uint8Array 1,2 true", "bad-value true", "Uint8Array 1,2"]);
});

test("a wrong declaration is refused", () => {
  expect(() => typedArray(Array as never)).toThrow(/such as Float32Array/);
  expect(() => typedArray(Int8Array, { length: 1 } as never)).toThrow(/no option "length"/);
});
