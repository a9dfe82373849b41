export const chatErrors = {} as const;
