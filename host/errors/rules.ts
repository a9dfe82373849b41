export const rulesErrors = {} as const;
