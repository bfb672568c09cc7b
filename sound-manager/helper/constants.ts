export const kSHDefChannels = 4;

// The article names these results but not their values. Being positive, they are no one else's.
export const kSHErrOutaChannels = 1;
export const kSHErrBadRefNum = 2;
export const kSHErrNonAsyncDevice = 3;
export const kSHErrNoRecording = 4;
export const kSHErrNotRecording = 5;
export const kSHErrAlreadyPaused = 6;
export const kSHErrAlreadyContinued = 7;

export const shpError = -1;
export const shpFinished = 0;
export const shpPaused = 1;
export const shpPlaying = 2;

export const shrError = -1;
export const shrFinished = 0;
export const shrPaused = 1;
export const shrRecording = 2;
