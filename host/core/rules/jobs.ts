export const ruleJobs = {};
