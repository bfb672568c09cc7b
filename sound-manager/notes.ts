// The notes and amplitudes of sound commands. Notes are MIDI's: 60 is middle C.

export const HIGHEST_NOTE = 127;
export const FULL_AMPLITUDE = 255;

/** The two parts of `param2` in a `freqDurationCmd`. An amplitude of 0 stands for the channel's. */
export const noteOf = (param2: number): number => param2 & 0xffffff;
export const amplitudeOf = (param2: number): number => param2 >>> 24;

/** What an `ampCmd` sets. */
export const clampAmplitude = (param1: number): number => Math.max(0, Math.min(param1, FULL_AMPLITUDE));

/** The frequency ratio of an interval. */
export const semitones = (count: number): number => 2 ** (count / 12);
