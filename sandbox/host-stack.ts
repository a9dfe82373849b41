/**
 * Guests' frames lie on the host's stack. `bytes` is how much the frames of all sandboxes below the host's code now take,
 * in bytes of the engine's C stack. Above `MOST_BYTES`, the game's code might overflow half-way through a change.
 */
export const hostStack = { bytes: 0 };
export const MOST_BYTES = 48 * 1024;
