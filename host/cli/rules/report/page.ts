// Runs in the report's page. Everything from the rule file goes in as text.
import { drawChart } from "./chart.js";
import { clock, type Plot, type ReportData } from "./data.js";

type Child = Node | string;

const data = JSON.parse(document.getElementById("data")!.textContent) as ReportData;
const OPEN_UP_TO = 24;

function element(tag: string, className: string, ...children: Child[]): HTMLElement {
  const made = Object.assign(document.createElement(tag), className && { className });
  for (const child of children) made.append(child);
  return made;
}

function table(headings: string[], rows: Child[][]): HTMLElement {
  const body = element("tbody", "");
  for (const cells of rows)
    body.append(element("tr", "item", ...cells.map((cell) => element("td", "", cell))));
  const head = element(
    "thead",
    "",
    element("tr", "", ...headings.map((heading) => element("th", "", heading))),
  );
  return element("div", "scroll", element("table", "", head, body));
}

function folded(summary: string, open: boolean, content: HTMLElement): HTMLElement {
  return Object.assign(element("details", "", element("summary", "", summary), content), { open });
}

function groupBy<Item>(items: Item[], keyOf: (item: Item) => string): [string, Item[]][] {
  const groups = new Map<string, Item[]>();
  for (const item of items)
    (groups.get(keyOf(item)) ?? groups.set(keyOf(item), []).get(keyOf(item))!).push(item);
  return [...groups];
}

/** A large file has hundreds of charts, so each is drawn when it nears the screen. */
const undrawn = new Map<Element, Plot>();
const nearing = new IntersectionObserver(
  (entries) => {
    for (const { target } of entries.filter(({ isIntersecting }) => isIntersecting)) {
      nearing.unobserve(target);
      drawChart(undrawn.get(target)!, data.times, target as HTMLElement);
    }
  },
  { rootMargin: "400px" },
);

function card(plot: Plot): HTMLElement {
  const [path, ...alike] = plot.paths;
  const chart = element("div", "chart");
  undrawn.set(chart, plot);
  nearing.observe(chart);
  const caption = element(
    "figcaption",
    "",
    element("code", "", path!),
    element("span", "dim", ` line ${plot.line}`),
  );
  const others =
    alike.length > 0
      ? [folded(`${alike.length} more like it`, false, element("pre", "", alike.join("\n")))]
      : [];
  return element("figure", "item", caption, chart, ...others);
}

const cards = (plots: Plot[]): HTMLElement => element("div", "cards", ...plots.map(card));

function strip(perInterval: number[]): HTMLElement {
  const canvas = Object.assign(element("canvas", "strip") as HTMLCanvasElement, {
    width: perInterval.length,
    height: 1,
  });
  const context = canvas.getContext("2d")!;
  const most = perInterval.reduce((a, b) => Math.max(a, b), 0);
  perInterval.forEach((count, x) => {
    context.fillStyle = `rgb(31 111 235 / ${count > 0 ? 0.2 + (0.8 * count) / most : 0})`;
    context.fillRect(x, 0, 1, 1);
  });
  return canvas;
}

function section(id: string, title: string, count: number, about: string, content: Child[]): HTMLElement {
  const heading = Object.assign(element("h2", "", title, element("span", "dim", ` ${count}`)), { id });
  return element(
    "section",
    "",
    heading,
    element("p", "dim", count > 0 ? about : "None."),
    ...(count > 0 ? content : []),
  );
}

const code = (text: string): HTMLElement => element("code", "", text);
const sections = [
  section(
    "values",
    "Changing values",
    data.plots.reduce((sum, { paths }) => sum + paths.length, 0),
    "The line is the mean of all runs, the dark band one standard deviation, and the light band the least to the most. For a boolean, a string or a list, each line is the share of runs that had it.",
    data.plots.length <= OPEN_UP_TO
      ? [cards(data.plots)]
      : groupBy(data.plots, ({ module }) => module).map(([module, plots]) =>
          folded(`${module} (${plots.length})`, true, cards(plots)),
        ),
  ),
  section(
    "events",
    "Waves, messages and sounds",
    data.events.length,
    "How often each went off in a run, and when: darker is more often.",
    [
      table(
        ["Where", "What", "Times in a run", `When, from 0:00 to ${clock(data.times.at(-1)!)}`],
        data.events.map(({ path, label, perRun, perInterval }) => [
          code(path),
          label,
          element("span", "count", perRun),
          strip(perInterval),
        ]),
      ),
    ],
  ),
  section("first", "Events of the first run", data.firstRun.length, "In order, up to a thousand.", [
    folded(
      "Show them",
      data.firstRun.length <= OPEN_UP_TO,
      table(
        ["Time", "Where", "What"],
        data.firstRun.map(({ time, path, text }) => [clock(time), code(path), text]),
      ),
    ),
  ]),
  section(
    "branches",
    "Branches never taken",
    data.neverTaken.length,
    "Options that no run chose, though their selector was reached. Many only need another scenario.",
    groupBy(data.neverTaken, ({ mutator }) => mutator).map(([mutator, branches]) =>
      folded(
        `${mutator} (${branches.length})`,
        branches.length <= 5,
        table(
          ["Line", "Option"],
          branches.map(({ line, path }) => [String(line), code(path)]),
        ),
      ),
    ),
  ),
  section(
    "problems",
    "Problems in the file",
    data.problems.length,
    "Fields with errors are left out above.",
    [element("pre", "", data.problems.join("\n"))],
  ),
];

const filter = Object.assign(document.createElement("input"), {
  type: "search",
  placeholder: "Filter by name",
  ariaLabel: "Filter by name",
});
filter.addEventListener("input", () => {
  const wanted = filter.value.toLowerCase();
  for (const item of document.querySelectorAll<HTMLElement>(".item"))
    item.hidden = !item.textContent.toLowerCase().includes(wanted);
  for (const group of document.querySelectorAll<HTMLDetailsElement>("section > details")) {
    group.hidden = !group.querySelector(".item:not([hidden])");
    group.open ||= wanted !== "";
  }
});

const links = sections.map(({ firstElementChild: heading }) =>
  Object.assign(element("a", "", heading!.textContent), { href: `#${heading!.id}` }),
);
document.body.append(
  element("header", "", element("h1", "", data.title), ...data.notes.map((note) => element("p", "", note))),
  element("nav", "", ...links, filter),
  element("main", "", ...sections),
);
