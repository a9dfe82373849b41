import { missionsJob } from "./missions.js";

export const ruleJobs = { missions: missionsJob };
