export * from "../components/constants.ts";
export * from "../constants.ts";
export type { SoundManagerVersion } from "../profiles.ts";
export type { NumVersion } from "../records.ts";
export { FilePlayCompletion, Modifier, SndCallBack, SndDoubleBack } from "./callbacks.ts";
