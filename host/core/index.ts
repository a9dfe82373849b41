export type Core = unknown;
