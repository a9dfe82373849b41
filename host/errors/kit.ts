export const kitErrors = {} as const;
