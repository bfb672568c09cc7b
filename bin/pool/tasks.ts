/** What the pool can do. A task is a function from a job to a result, loaded only by the threads that run it. */
export const TASKS = {
  extract: async () => (await import("../files/extract-job.ts")).extractFile,
  render: async () => (await import("../play/render-job.ts")).renderPart,
  validate: async () => (await import("../validate/job.ts")).validateFile,
};

export type TaskName = keyof typeof TASKS;
type Task<Name extends TaskName> = Awaited<ReturnType<(typeof TASKS)[Name]>>;
export type JobOf<Name extends TaskName> = Parameters<Task<Name>>[0];
export type TaskResult<Name extends TaskName> = Awaited<ReturnType<Task<Name>>>;
