/** `modyard/mod` outside a sandbox. Inside one, the host makes this module from the capabilities that it offers. */
throw new Error(
  '"modyard/mod" exists only inside a sandbox. Run the mod with "modyard run", or test it with "modyard/testing".',
);

export {};
