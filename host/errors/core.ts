export const coreErrors = {} as const;
