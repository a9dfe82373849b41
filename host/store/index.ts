export type Journal = unknown;
