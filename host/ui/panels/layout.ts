/** The controls that arrange others, and those that only show something. */
import { html, nothing } from "lit";
import { repeat } from "lit/directives/repeat.js";
import { type ControlView, managerOf } from "../../client.js";
import { usableColor, vars } from "../base/looks.js";
import type { Drawer } from "./scene.js";

export const em = (size: number | undefined): string | undefined =>
  size === undefined ? undefined : `${size}em`;
export const shown = (controls: readonly ControlView[]): ControlView[] =>
  controls.filter(({ hidden }) => !hidden);
const byId = ({ id }: ControlView): number => id;

/** For the outermost element of every control. */
export const placed = ({ width, height, gap, grow, align, color, font, size }: ControlView): unknown =>
  vars({
    width: em(width),
    height: em(height),
    gap: em(gap),
    flex: grow ? "1 1 0" : width === undefined ? undefined : "0 1 auto",
    align,
    tint: usableColor(color),
    family: font,
    size: em(size),
  });

const box: Drawer = (control, scene) =>
  html`<div
    class="control ${control.type}"
    ?data-card=${control.card}
    ?data-wrap=${control.wrap}
    ${placed(control)}
  >
    ${scene.draw(control.children)}
  </div>`;

const list: Drawer = (control, scene) =>
  html`<div
    class="control column list"
    role="group"
    tabindex="0"
    aria-label=${control.label!}
    ${placed(control)}
  >
    ${scene.draw(control.children)}
  </div>`;

const table: Drawer = (control, scene) => {
  const cell = (one: ControlView): unknown => html`<td>${scene.draw([one])}</td>`;
  const row = ({ children }: ControlView): unknown =>
    html`<tr>
      ${repeat(children, byId, cell)}
    </tr>`;
  const heading = ({ label }: { label: string }): unknown =>
    label ? html`<th scope="col" class="caption">${label}</th>` : html`<td></td>`;
  return html`<table class="control" ${placed(control)}>
    <thead>
      <tr>
        ${control.columns!.map(heading)}
      </tr>
    </thead>
    <tbody>
      ${repeat(shown(control.children), byId, row)}
    </tbody>
  </table>`;
};

/** Every tab stays on the page, so that what is scrolled in it stays scrolled. */
const tabs: Drawer = (control, scene) => {
  const usable = shown(control.children).filter(({ disabled }) => !disabled);
  const wanted = control.children[Number(scene.valueOf(control) ?? 0)];
  const open = wanted && usable.includes(wanted) ? wanted : (usable[0] ?? shown(control.children)[0]);
  const choose = (tab: ControlView): unknown =>
    tab !== open && scene.use(control, control.children.indexOf(tab));
  function onKey(event: KeyboardEvent): void {
    const strip = event.currentTarget as HTMLElement;
    const forward = strip.matches(":dir(rtl)") ? -1 : 1;
    const at = usable.indexOf(open!);
    const to = { ArrowRight: at + forward, ArrowLeft: at - forward, Home: 0, End: -1 }[event.key];
    const tab = to === undefined ? undefined : usable.at(to % usable.length);
    if (!tab) return;
    event.preventDefault();
    strip.querySelector<HTMLElement>(`#${scene.idOf(tab)}`)!.focus();
    choose(tab);
  }
  const button = (tab: ControlView): unknown =>
    html`<button
      id=${scene.idOf(tab)}
      role="tab"
      aria-selected=${tab === open}
      aria-controls="${scene.idOf(tab)}-page"
      tabindex=${tab === open ? 0 : -1}
      ?disabled=${tab.disabled}
      @click=${() => choose(tab)}
    >
      ${tab.label}
    </button>`;
  const page = (tab: ControlView): unknown =>
    html`<div
      id="${scene.idOf(tab)}-page"
      class="control column"
      role="tabpanel"
      aria-labelledby=${scene.idOf(tab)}
      ?data-shut=${tab !== open}
      ?inert=${tab !== open}
    >
      ${scene.draw(tab.children)}
    </div>`;
  return html`<div class="control column tabs" ${placed(control)}>
    <div role="tablist" @keydown=${onKey}>${repeat(shown(control.children), byId, button)}</div>
    <div class="pages">${repeat(shown(control.children), byId, page)}</div>
  </div>`;
};

const text: Drawer = (control) => {
  const heading = control.look === "heading";
  return html`<p
    class="control text ${control.look ?? ""}"
    role=${heading ? "heading" : nothing}
    aria-level=${heading ? 3 : nothing}
    ${placed(control)}
  >
    <bdi .textContent=${control.text ?? ""}></bdi>
  </p>`;
};

const image: Drawer = (control, scene) =>
  html`<img
    class="control"
    src=${scene.imageOf(control) ?? nothing}
    alt=${control.label ?? ""}
    ?data-pixelated=${control.pixelated}
    draggable="false"
    ${placed(control)}
  />`;

const bar: Drawer = (control, { words }) => {
  const { label, max = 1, hideLabel } = control;
  const value = Math.min(Math.max(Number(control.value), 0), max);
  const figure =
    control.max === undefined
      ? words.number(value, { style: "percent" })
      : `${words.number(value)} / ${words.number(max)}`;
  return html`<div
    class="control bar"
    role="meter"
    aria-label=${label!}
    aria-valuemin="0"
    aria-valuemax=${max}
    aria-valuenow=${value}
    ${placed(control)}
  >
    ${hideLabel ? "" : html`<span>${label}</span><span class="muted" dir="ltr">${figure}</span>`}
    <span class="meter" ${vars({ share: value / max })}></span>
  </div>`;
};

const inventory: Drawer = (control) =>
  html`<modyard-inventory
    class="control"
    .oneOf=${control.inventories}
    ?inert=${control.disabled}
    ${placed(control)}
  ></modyard-inventory>`;

/** The form comes from the mod manager, which a game may not have. */
const settings: Drawer = (control, { panel, words, client }) =>
  managerOf(client).mods.some(({ id, settings }) => id === panel.mod && settings.length > 0)
    ? html`<modyard-settings
        class="control"
        mod=${panel.mod!}
        ?inert=${control.disabled}
        ${placed(control)}
      ></modyard-settings>`
    : html`<p class="control muted">${words.say("settings.none")}</p>`;

export const LAYOUT = { row: box, column: box, list, table, tabs, text, image, bar, inventory, settings };
