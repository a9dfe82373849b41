import type { Reply } from "../../kernel/net/index.js";

export const CONTENT_CHANNEL = "modyard.content";

/** Parcels that one request may ask for. */
export const MAX_WANTED = 100;

/** Bytes that a client can download. */
export type Parcel = readonly [hash: string, size: number];

/** A table comes in pages, each a JSON list of these. The two numbers order the rows of all its pages. */
export type PageRow = readonly [id: string, row: unknown, place: number, serial: number];

/** A row of the table of assets. */
export interface AssetRow {
  readonly parcel: Parcel;
  readonly type: string;
  readonly mod?: string | undefined;
}

interface Reading {
  /** The languages to try for a message, best first, of those that have any. */
  readonly fallbacks: readonly string[];
  readonly languages: readonly string[];
  /** Whether the player or the game has chosen it. */
  readonly chosen: boolean;
  /** Sources of messages as JSON, in load order. */
  readonly parcels: readonly Parcel[];
}

export interface ContentShape {
  state: {
    [key: `table:${string}`]: readonly Parcel[];
    reading: Reading;
    /** Set while the host is preparing changes. */
    packing: true;
  };
  requests: {
    /** Answers with the next bytes of as many as fit, in order, as base64; null for one that the host no longer has. */
    fetch(wanted: readonly (readonly [hash: string, from: number])[]): Reply<{ pieces: (string | null)[] }>;
    /** A `guess`, from the browser's settings, yields to any choice. */
    language(payload: { language: string; guess?: boolean }): Reply;
  };
}
