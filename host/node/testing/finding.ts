import { fail } from "../../errors.js";
import {
  type ControlValue,
  type ControlView,
  panelsOf,
  type PanelView,
} from "../../features/panels/client.js";
import type { Client, Reply } from "../../kernel/net/index.js";
import { didYouMean, quote } from "../../kernel/text/index.js";

/** A control that a player is shown, as it was when it was found. */
export interface FoundControl extends ControlView {
  /** Each gives the host's reply, which is a refusal where a player could not have done it. */
  press(): Promise<Reply>;
  set(value: ControlValue): Promise<Reply>;
  /** Presses Enter in a text field. */
  submit(text: string): Promise<Reply>;
  /** Closes the panel that it is in. */
  close(): Promise<Reply>;
}

export interface FindOptions {
  /** Chooses among controls with the same label: the one nearest to this text, such as that in its row. */
  near?: string | RegExp;
}

type Path = readonly ControlView[];

const wordsOf = ({ label, text, title }: ControlView): string | undefined => label ?? text ?? title;

function pathsIn(path: Path): Path[] {
  const { hidden, children } = path.at(-1)!;
  return hidden ? [] : [path, ...children.flatMap((child) => pathsIn([...path, child]))];
}

/** Finds the one control with this label, text or title. `after` is given each reply. */
export function findControl(
  client: Client,
  label: string | RegExp,
  { near }: FindOptions,
  after: (reply: Reply) => Reply,
): FoundControl {
  const panels = panelsOf(client);
  const all = panels.open.flatMap(({ root }) => pathsIn([root]));
  function matching(wanted: string | RegExp): Path[] {
    const found = all.filter((path) => {
      const words = wordsOf(path.at(-1)!);
      return typeof wanted === "string" ? words === wanted : words !== undefined && words.search(wanted) >= 0;
    });
    if (found.length > 0) return found;
    const labels = all.flatMap((path) => wordsOf(path.at(-1)!) ?? []);
    const hint =
      didYouMean(String(wanted), labels) ||
      ` They are shown: ${
        labels
          .slice(0, 20)
          .map((one) => quote(one))
          .join(", ") || "no panel"
      }.`;
    return fail("no-such-control", `The player is shown no control ${quote(String(wanted))}.${hint}`);
  }
  const marks = near === undefined ? [] : matching(near);
  const closeness = (path: Path): number =>
    Math.max(0, ...marks.map((mark) => path.filter((control, depth) => mark[depth] === control).length));
  const [path, second] = matching(label).sort((a, b) => closeness(b) - closeness(a)) as [Path, Path?];
  if (second && closeness(second) === closeness(path))
    fail(
      "no-such-control",
      `Several controls have the label ${quote(String(label))}. Choose one with { near }.`,
    );
  const control = path.at(-1)!;
  const panel = panels.open.find(({ root }) => root === path[0]) as PanelView;
  const tabs = control.type === "tab" ? path.at(-2) : undefined;
  return {
    ...control,
    press: () =>
      (tabs ? panels.use(panel, tabs, tabs.children.indexOf(control)) : panels.use(panel, control)).then(
        after,
      ),
    set: (value) => panels.use(panel, control, value).then(after),
    submit: (text) => panels.submit(panel, control, text).then(after),
    close: () => panels.close(panel).then(after),
  };
}
