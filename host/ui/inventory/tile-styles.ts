import { css } from "lit";

/** Stacks, and the marks of where one would land. */
export const tileStyles = css`
  :host {
    --rarity: var(--modyard-rarity-1, #9aa5b8);
  }
  .rarity-2 {
    --rarity: var(--modyard-rarity-2, #5ecb82);
  }
  .rarity-3 {
    --rarity: var(--modyard-rarity-3, #5aa9ff);
  }
  .rarity-4 {
    --rarity: var(--modyard-rarity-4, #bf8cff);
  }
  .rarity-5 {
    --rarity: var(--modyard-rarity-5, #ffb84d);
  }
  .tile,
  .footprint {
    position: absolute;
    width: calc(var(--width) * var(--cell));
    height: calc(var(--height) * var(--cell));
    border-radius: var(--small-radius);
  }
  .board > * {
    top: calc(var(--y) * var(--cell));
    left: calc(var(--x) * var(--cell));
  }
  .tile {
    outline: none;
    cursor: grab;
    touch-action: var(--swipes, none);
    transition:
      top 0.14s,
      left 0.14s;
    -webkit-touch-callout: none;
  }
  [data-access="view"] .tile {
    cursor: pointer;
    touch-action: manipulation;
  }
  .lifted {
    opacity: 0.3;
  }
  .face {
    position: absolute;
    inset: 1px;
    display: grid;
    place-items: center;
    overflow: hidden;
    border: 1px solid color-mix(in srgb, var(--rarity) 50%, var(--panel));
    border-radius: var(--small-radius);
    background: radial-gradient(
        at 50% 110%,
        color-mix(in srgb, var(--rarity) 26%, transparent),
        transparent 75%
      )
      color-mix(in srgb, var(--rarity) 13%, var(--panel));
    container-type: size;
    pointer-events: none;
  }
  .face.undefined {
    border-style: dashed;
    filter: grayscale();
  }
  @media (hover: hover) {
    .tile:hover .face {
      border-color: var(--rarity);
      filter: brightness(1.15);
    }
  }
  .tile:is(:focus-visible, [aria-expanded="true"]) .face {
    outline: 2px solid var(--accent);
    outline-offset: -2px;
  }
  .face img {
    position: absolute;
    top: 50%;
    left: 50%;
    width: 80cqw;
    height: 80cqh;
    object-fit: contain;
    translate: -50% -50%;
    filter: drop-shadow(0 2px 2px #0007);
  }
  .face img.rotated {
    width: 80cqh;
    height: 80cqw;
    rotate: 90deg;
  }
  .name {
    display: -webkit-box;
    padding: 0 1px;
    overflow: hidden;
    font-size: clamp(0.55em, 145cqw / var(--letters), 0.85em);
    font-weight: 600;
    line-height: 1.1;
    text-align: center;

    -webkit-box-orient: vertical;
    -webkit-line-clamp: 2;
  }
  .name:has(~ .count) {
    margin-bottom: 22cqh;
  }
  .marks {
    position: absolute;
    top: 0.25em;
    left: 0.25em;
    display: flex;
    color: var(--muted);
    font-size: 0.72em;
  }
  .count {
    position: absolute;
    right: 0;
    bottom: 0;
    padding: 0 0.3em;
    border-top-left-radius: var(--small-radius);
    background: var(--glass);
    font-size: 0.8em;
    font-weight: 700;
    font-variant-numeric: tabular-nums;
    white-space: nowrap;
  }
  .quality {
    --tint: var(--tone);
  }
  .face .quality {
    position: absolute;
    inset: auto 0.25em 0.2em;
    height: 0.22em;
  }
  .count:has(+ .quality) {
    bottom: 0.65em;
    border-bottom-left-radius: var(--small-radius);
  }
  [data-effect] {
    --tone: var(--good);
  }
  [data-effect="swap"] {
    --tone: var(--accent);
  }
  [data-effect="refused"] {
    --tone: var(--bad);
  }
  [data-effect]::after {
    content: "";
    position: absolute;
    inset: 0;
    border: 2px solid var(--tone);
    border-radius: inherit;
    background: color-mix(in srgb, var(--tone) 22%, transparent);
    pointer-events: none;
  }
  [data-effect="refused"]::after {
    border-style: dashed;
  }
  .inventory[data-effect]::after {
    background: color-mix(in srgb, var(--tone) 7%, transparent);
  }
  .footprint {
    pointer-events: none;
  }
`;
