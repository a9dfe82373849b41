export const inventoryErrors = {} as const;
