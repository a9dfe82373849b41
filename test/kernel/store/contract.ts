/**
 * What every store must do. A case gets a function that opens a journal on one store, empty at first, and returns
 * what it saw, so that it can run in a page as well as in Node.
 */

const ODD_KEYS = [
  "",
  " ",
  "A",
  "a",
  "a\0b",
  "\t\n",
  "\\u0041",
  "'; --",
  "%_",
  "é",
  "\ud800",
  "😀",
  "\x7f",
  "__proto__",
];
const LONGEST_KEY = Array.from({ length: 320 }, (_, index) =>
  String.fromCharCode(0x100 + ((index * 7919) % 0xfe00)),
).join("");
const ODD_VALUES = [
  undefined,
  null,
  NaN,
  -0,
  Infinity,
  -Infinity,
  5e-324,
  "",
  "~",
  "~NaN",
  "a\0b",
  "\udc00é😀",
  [undefined],
];

/** Runs `before`, closes, opens again and gives the result of `after`. */
function acrossRestart(before, after) {
  return async (open) => {
    const first = await open();
    await before(first);
    await first.close();
    const second = await open();
    try {
      return await after(second);
    } finally {
      await second.close();
    }
  };
}

const contents = (space, key) => space.parcels(key).map((parcel) => parcel.content);

export const contract = {
  "keeps puts, overwrites and deletes": {
    run: acrossRestart(
      async (journal) => {
        const space = journal.space("things");
        for (const key of ["kept", "changed", "deleted"]) space.put(key, 1);
        await journal.flush();
        space.put("changed", 2);
        space.delete("deleted");
        space.delete("never there");
      },
      async (journal) => [...(await journal.space("things").readAll())],
    ),
    expected: [
      ["changed", 2],
      ["kept", 1],
    ],
  },

  "keeps any key apart from every other": {
    run: acrossRestart(
      (journal) => [...ODD_KEYS, LONGEST_KEY].forEach((key, index) => journal.space("keys").put(key, index)),
      async (journal) => {
        const all = await journal.space("keys").readAll();
        return [all.size, [...ODD_KEYS, LONGEST_KEY].every((key, index) => all.get(key) === index)];
      },
    ),
    expected: [ODD_KEYS.length + 1, true],
  },

  "lists a space whose only key is empty": {
    run: acrossRestart(
      (journal) => journal.space("keys").put("", 1),
      (journal) => journal.space("keys").keys(),
    ),
    expected: [""],
  },

  "gives values back exactly": {
    run: acrossRestart(
      (journal) => {
        journal.space("values").put("odd", ODD_VALUES);
        journal.space("values").put("proto", JSON.parse('{"__proto__":{"admin":"~yes"}}'));
        journal.space("values").put("large", "é".repeat(1_000_000));
      },
      async (journal) => {
        const all = await journal.space("values").readAll();
        const proto = all.get("proto");
        return [
          all.get("odd"),
          Object.entries(proto),
          proto.admin,
          all.get("large") === "é".repeat(1_000_000),
        ];
      },
    ),
    expected: [ODD_VALUES, [["__proto__", { admin: "~yes" }]], undefined, true],
  },

  "lists by prefix, through changes not yet written": {
    run: acrossRestart(
      (journal) => {
        for (const key of ["a", "a:", "a:1", "a:2", "a:~", "a:\uffff", "a;", "A:1"])
          journal.space("s").put(key, 0);
        journal.space("s2").put("a:other", 0);
      },
      (journal) => {
        journal.space("s").delete("a:1");
        journal.space("s").put("a:3", 0);
        return journal.space("s").keys("a:");
      },
    ),
    expected: ["a:", "a:2", "a:3", "a:\uffff", "a:~"],
  },

  "writes a batch of thousands": {
    run: acrossRestart(
      (journal) => {
        for (let index = 0; index < 3_000; index++) journal.space("many").put(`k${index}`, index);
      },
      async (journal) => [...(await journal.space("many").readAll()).values()].reduce((a, b) => a + b),
    ),
    expected: (2_999 * 3_000) / 2,
  },

  "loads a table": {
    run: acrossRestart(
      async (journal) => {
        const table = await journal.table("table");
        table.set("b", { n: 1 });
        table.set("a", undefined);
        table.set("c", 3);
        table.delete("c");
      },
      async (journal) => {
        const table = await journal.table("table");
        return [table.keys(), table.has("a"), table.get("b"), table.chars];
      },
    ),
    expected: [["a", "b"], true, { n: 1 }, 'a"~undefined"b{"n":1}'.length],
  },

  "keeps a record that was emptied, released and acquired again empty": {
    run: acrossRestart(
      (journal) => {
        const stashes = journal.leased("stashes");
        stashes.claim("stash");
        stashes.put("stash", ["gold"]);
        stashes.release("stash");
      },
      async (journal) => {
        const stashes = journal.leased("stashes");
        const before = await stashes.acquire(["stash", "new"]);
        stashes.putLazy("stash", () => []);
        stashes.release("stash");
        const after = await stashes.acquire(["stash"]);
        await journal.flush();
        return [before, after, stashes.holds("stash")];
      },
    ),
    expected: [
      [
        { ok: true, value: ["gold"] },
        { ok: true, value: undefined },
      ],
      [{ ok: true, value: [] }],
      true,
    ],
  },

  "makes a record anew after deleting it": {
    run: acrossRestart(
      async (journal) => {
        const stashes = journal.leased("stashes");
        stashes.claim("stash");
        stashes.put("stash", "old");
        await journal.flush();
        stashes.delete("stash");
        stashes.release("stash");
        stashes.claim("stash");
        stashes.put("stash", "new");
      },
      (journal) => journal.leased("stashes").read("stash"),
    ),
    expected: "new",
  },

  "keeps parcels in order until each is accepted": {
    run: acrossRestart(
      async (journal) => {
        const players = journal.leased("players");
        for (const gift of ["first", "second", "third"]) players.send("ann", gift);
        players.send("anna", "not hers");
        await players.acquire(["ann"]);
        players.parcels("ann")[0].accept();
      },
      async (journal) => {
        const players = journal.leased("players");
        const unheld = contents(players, "ann");
        await players.acquire(["ann", "bob"]);
        return [unheld, contents(players, "ann"), contents(players, "bob")];
      },
    ),
    expected: [[], ["second", "third"], []],
  },

  "announces a parcel that was sent before its record was made": {
    run: acrossRestart(
      (journal) => journal.leased("players").send("ann", "welcome"),
      (journal) =>
        new Promise((resolve) => {
          const players = journal.leased("players", { parcels: (key) => resolve(contents(players, key)) });
          players.claim("ann");
        }),
    ),
    expected: ["welcome"],
  },

  "refuses a second host while the first goes on": {
    async run(open) {
      const first = await open();
      const refusal = await open().catch((error) => error.code);
      first.space("s").put("k", 1);
      await first.close();
      const next = await open();
      const value = await next.space("s").read("k");
      await next.close();
      return [refusal, value];
    },
    expected: ["store-busy", 1],
  },
};
