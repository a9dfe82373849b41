import { expect, test } from "vitest";
import { contentGame, contentMod, foes } from "./game.js";

async function read(csv: string | Uint8Array, file = "data/foes.csv") {
  const game = await contentGame();
  await game.load(contentMod("a", { [file]: csv }));
  return game;
}

const CLEAN = "id,lives,speed,name,flies\nbat,1200,2.5,,true\nwasp,2,0.5,Guêpe,false\n";
const utf16 = (text: string) => new Uint8Array(Buffer.from(`\ufeff${text}`, "utf16le"));

test.each<[string, string | Uint8Array]>([
  ["as it is", CLEAN],
  ["with a BOM and CRLF", `\ufeff${CLEAN.replaceAll("\n", "\r\n")}\x1a`],
  ["as Excel's Unicode text", utf16(CLEAN.replaceAll(",", "\t"))],
  ["by a German Excel", "sep=;\nid;lives;speed;name;flies\nbat;1.200;2,5;;WAHR\nwasp;2;0,5;Guêpe;FALSCH\n"],
  ["by a French one", "id;lives;speed;name;flies\nbat;1\u202f200;2,50;;VRAI\nwasp;2;50 %;Guêpe;FAUX"],
  ["with decimal commas in quotes", 'id,lives,speed,name,flies\nbat,1200,"2,5",,1\nwasp,2,"0,5",Guêpe,0'],
  ["with thousands in quotes", CLEAN.replace("1200", '"1,200"')],
  ["under a title, with empty rows", `The 5" foes, v2,,\n,,,,\n\n${CLEAN.replaceAll("\n", ",,\n,,,,\n")}`],
  [
    "in other letter case, padded",
    " ID , Lives ,SPEED,Name,Flies\nBAT, 1200 ,2.5,,Yes\nwasp,2,5E-1,Guêpe,No",
  ],
  [
    "with row numbers and notes",
    ",#why,id,lives,speed,name,flies\n0,hm,bat,1200,2.5,,x\n1,,wasp,2,.5,Guêpe,n",
  ],
  [
    "with operators",
    "id,lives,speed,speed $add,name,flies\nbat,add 1199,x2,,,y\nbat,,,-1.5\nwasp,2,0.5,,Guêpe,n",
  ],
  ["with the header again, and totals", `${CLEAN}id,lives,speed,name,flies\nTotal,1202,3,,\n`],
])("a table saved %s gives the same rows", async (_how, csv) => {
  const { rows, faults } = await read(csv);
  expect(faults).toEqual([]);
  expect(rows).toEqual({
    bat: { lives: 1200, speed: 2.5, flies: true },
    rat: foes.rows!.rat,
    wasp: { lives: 2, speed: 0.5, name: "Guêpe", flies: false },
  });
});

test("a long file is read whole, with its cells of several lines", async () => {
  const lines = Array.from({ length: 3000 }, (_, i) => `f${i},1,${i},"a ""b""\n${i}"`);
  const { rows, faults } = await read(["id,lives,speed,name", ...lines, "bat,0"].join("\r\n"));
  expect(
    Object.values(rows)
      .slice(2)
      .map(({ name }) => name),
  ).toEqual(lines.map((_, i) => `a "b"\n${i}`));
  expect(faults).toMatchObject([{ line: 6002 }]);
});

test("cells hold lists, inner fields, conditions and removals", async () => {
  const { rows, faults } = await read(
    "id;tags;Stats.Max range;name;$when;$remove\nbat;a|b;3;007;not mod z;\nbat;;9;;mod z;\nrat;;;;;yes",
    "DATA/Foes.Hard.CSV",
  );
  expect(faults).toEqual([]);
  expect(rows).toEqual({
    bat: { lives: 1, speed: 2, tags: ["a", "b"], name: "007", stats: { armor: 2, maxRange: 3 } },
  });
});

test.each([
  ["id;speed\nbat;1.234\nrat;7", "ambiguous-number", 2, 5, "could be 1.234 or 1234"],
  ['id,speed\nbat,"1,234"\nrat,7', "ambiguous-number", 2, 6, "could be 1.234 or 1234"],
  ["id,speed\nbat,2,5\nrat,7", "bad-csv", 2, 7, "needs double quotes"],
  ["id,speed\n\nbat,fast\nrat,7", "invalid-value", 3, 5, 'speed must be a number, not "fast"'],
  ["id,speed\nbat,#DIV/0!\nrat,7", "bad-csv", 2, 5, "formula or error"],
  ["id,speed,livs\nbat,3,3\nrat,7,", "unknown-field", 1, 10, 'Did you mean "lives"?'],
  ["id,speed,Speed\nbat,3,4\nrat,7,", "bad-csv", 1, 10, "two columns"],
  ["id,speed\n,3\nrat,7", "bad-csv", 2, 1, "no id"],
  ["id,speed\nbat;3\nrat,7", "bad-csv", 2, 1, "not separated"],
  ['id,speed\nrat,7\nbat,"3', "bad-csv", 3, 1, "quotation mark"],
])("%j is reported at its cell, and the other row applies", async (csv, code, line, column, message) => {
  const { rows, faults } = await read(csv);
  expect(faults).toMatchObject([{ code, line, column, message: expect.stringContaining(message) }]);
  expect([rows.bat, rows.rat.speed]).toEqual([foes.rows!.bat, 7]);
});

test.each([
  ["name,speed\nbat,3", "no header"],
  [`id,speed\n${'"a"b\n'.repeat(500_000)}`, "never closed"],
  ["PK\x03\x04id,speed", "Save it as CSV"],
  [`id,speed\n${"bat,3\n".repeat(31_000)}`, "more than 30000 rows"],
])("a file that cannot be used says why (%#)", async (csv, message) => {
  const { rows, faults } = await read(csv);
  expect([rows, faults]).toMatchObject([foes.rows, [{ message: expect.stringContaining(message) }]]);
});
