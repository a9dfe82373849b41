export const textErrors = {} as const;
