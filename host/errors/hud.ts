export const hudErrors = {} as const;
