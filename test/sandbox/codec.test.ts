import fc from "fast-check";
import { anyValue, defineCapability, defineFunction, defineHook, z } from "modyard";
import { expect, test } from "vitest";
import { decode, encode } from "../../sandbox/codec.js";
import { mod, testHost } from "../support/mods.js";

const runs = { seed: 7, numRuns: Number(process.env.MODYARD_FUZZ_RUNS ?? 300) };
const text = fc.oneof(
  fc.string({ unit: "binary" }),
  fc.constantFrom("\uE000", "\uE000u", "\uE000f9:1:x", "\0", "\uD800", "__proto__"),
);
const { value } = fc.letrec((tie) => ({
  value: fc.oneof(
    { maxDepth: 4 },
    fc.double(),
    text,
    fc.boolean(),
    fc.constant(null),
    tie("list"),
    tie("record"),
  ),
  list: fc.array(fc.oneof(tie("value"), fc.constant(undefined)), { maxLength: 4 }),
  record: fc.array(fc.tuple(text, tie("value")), { maxLength: 4 }).map(Object.fromEntries),
}));

test("any plain data goes into a sandbox and comes back the same", async () => {
  let received: unknown;
  const keep = defineFunction({
    description: "",
    args: [anyValue],
    handler: (_mod, given) => void (received = given),
  });
  const send = defineHook({
    name: "send",
    kind: "notify",
    description: "",
    event: z.object({ value: anyValue }),
  });
  const { host, load, faults } = await testHost({
    hooks: [send],
    capabilities: [
      defineCapability({ name: "back", description: "", permission: false, functions: { keep } }),
    ],
  });
  await load(
    mod("a", 'import { hooks, back } from "modyard/mod"; hooks.on("send", (e) => back.keep(e.value));'),
  );
  fc.assert(
    fc.property(value, (sent) => {
      received = Symbol();
      host.fire(send, { value: sent });
      expect(received).toEqual(sent);
    }),
    runs,
  );
  expect(faults).toEqual([]);
});

test("damaged text is decoded or refused, and changes no prototype", () => {
  const splice = fc.constantFrom(
    '"',
    "[",
    "]",
    "{",
    "}",
    ",",
    ":",
    "\\",
    '"__proto__":{"x":1},',
    '"\uE000',
    "\uE000constructor",
  );
  fc.assert(
    fc.property(value, fc.nat(), fc.nat(3), splice, (sent, at, cut, inserted) => {
      const whole = encode(sent);
      const place = at % (whole.length + 1);
      try {
        expect(
          anyValue.safeParse(decode(whole.slice(0, place) + inserted + whole.slice(place + cut), 8)).success,
        ).toBe(true);
      } catch (error) {
        if (!(error instanceof SyntaxError || error instanceof TypeError)) throw error;
      }
      expect(Object.keys(Object.prototype)).toEqual([]);
    }),
    runs,
  );
});

test.each(["new Map()", "1n", "Symbol()", "/x/", "Promise.resolve()"])(
  "%s is refused rather than copied as something else",
  async (source) => {
    const { load } = await testHost();
    const [status] = await load(
      mod("a", `import { storage } from "modyard/mod"; storage.set("k", [${source}]);`, {
        permissions: ["storage"],
      }),
    );
    expect(status.fault).toMatchObject({
      code: "bad-value",
      message: expect.stringContaining("is not plain data"),
    });
  },
);
