export { addJobs, type JobOptions } from "./add-jobs.js";
