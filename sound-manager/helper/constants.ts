/** The number of output channels that the helper has by default. */
export const kSHDefChannels = 4;

// The article names these results but not their values. Being positive, they are no one else's.
/** All of the helper's channels are in use. */
export const kSHErrOutaChannels = 1;
/** No sound has that reference number. */
export const kSHErrBadRefNum = 2;
/** The input device cannot record asynchronously. */
export const kSHErrNonAsyncDevice = 3;
/** There is no finished recording to take. */
export const kSHErrNoRecording = 4;
/** No recording is under way. */
export const kSHErrNotRecording = 5;
/** It is paused already. */
export const kSHErrAlreadyPaused = 6;
/** It is not paused. */
export const kSHErrAlreadyContinued = 7;

/** From `SHPlayStatus`: the status could not be had. */
export const shpError = -1;
/** From `SHPlayStatus`: the sound is over. */
export const shpFinished = 0;
/** From `SHPlayStatus`: the sound is paused. */
export const shpPaused = 1;
/** From `SHPlayStatus`: the sound is playing. */
export const shpPlaying = 2;

/** As a `recordStatus`: the recording failed. */
export const shrError = -1;
/** As a `recordStatus`: the recording is over. */
export const shrFinished = 0;
/** As a `recordStatus`: the recording is paused. */
export const shrPaused = 1;
/** As a `recordStatus`: the recording is under way. */
export const shrRecording = 2;
